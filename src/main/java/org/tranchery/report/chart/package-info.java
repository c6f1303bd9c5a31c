/** Internal: the geometry of line charts. It knows no finance; a template draws it as SVG. */
package org.tranchery.report.chart;
