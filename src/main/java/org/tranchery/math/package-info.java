/** Quadrature, roots and fast special functions. Internal: it may change in any release. */
package org.tranchery.math;
