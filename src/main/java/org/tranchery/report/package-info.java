/** Internal: published results laid out for people, as terminal tables and as an HTML page. */
package org.tranchery.report;
