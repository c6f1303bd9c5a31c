/**
 * The loss of a loan tape, or of a pool in sectors, from its characteristic function. Start at
 * {@link org.tranchery.loss.fourier.FourierEngine}.
 */
package org.tranchery.loss.fourier;
