/**
 * Work that is done apart from the task that needs it: values that many tasks share, and parts of
 * one costly task. Start at {@link org.tranchery.share.Shared}.
 */
package org.tranchery.share;
