/**
 * Credit curves from CDS quotes, and their adjustment to an index. Start at {@link
 * org.tranchery.calibration.curve.CurveStripper}.
 */
package org.tranchery.calibration.curve;
