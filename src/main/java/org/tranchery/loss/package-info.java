/**
 * Expected losses of base tranches: one engine per method. Internal: it may change in any release.
 */
package org.tranchery.loss;
