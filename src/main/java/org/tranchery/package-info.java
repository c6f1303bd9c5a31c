/**
 * The plain Java API: {@link org.tranchery.Tranchery}. Every package below this one is internal.
 */
package org.tranchery;
