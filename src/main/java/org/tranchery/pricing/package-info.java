/**
 * Legs, prices and implied correlations from expected losses. Internal: it may change in any
 * release.
 */
package org.tranchery.pricing;
