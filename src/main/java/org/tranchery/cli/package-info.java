/** Internal: the commands, and what they print. */
package org.tranchery.cli;
