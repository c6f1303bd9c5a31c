/**
 * The skews and credit curves that priced a run. Start at {@link
 * org.tranchery.report.market.Skews}.
 */
package org.tranchery.report.market;
