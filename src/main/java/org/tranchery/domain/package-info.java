/**
 * Pools, obligors, tranches and quotes: immutable, and valid once built. Internal: it may change in
 * any release.
 */
package org.tranchery.domain;
