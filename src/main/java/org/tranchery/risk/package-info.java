/** Tail figures and sensitivities. Internal: it may change in any release. */
package org.tranchery.risk;
