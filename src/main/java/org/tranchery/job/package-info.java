/**
 * The job file, and one task: a portfolio and a model in, result rows out. Internal: it may change
 * in any release.
 */
package org.tranchery.job;
