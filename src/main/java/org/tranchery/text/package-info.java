/**
 * Names, numbers and warnings as they appear in messages, and identifiers as they are seen. Start
 * at {@link org.tranchery.text.Numerals}.
 */
package org.tranchery.text;
