/**
 * The opening of the report: each book's value, risk, scenarios and explained move. Start at {@link
 * org.tranchery.report.desk.Books}.
 */
package org.tranchery.report.desk;
