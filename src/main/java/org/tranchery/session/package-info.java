/**
 * Runs on a caller's Spark session. {@link org.tranchery.session.TrancherySession} is the entry
 * point, and the only class here that later releases keep.
 */
package org.tranchery.session;
