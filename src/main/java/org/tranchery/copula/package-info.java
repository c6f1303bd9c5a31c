/**
 * Factor scenarios, and default probabilities given each. Internal: it may change in any release.
 */
package org.tranchery.copula;
