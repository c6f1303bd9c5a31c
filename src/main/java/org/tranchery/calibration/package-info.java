/** Fits of rho and nu to a snapshot's quotes. Internal: it may change in any release. */
package org.tranchery.calibration;
