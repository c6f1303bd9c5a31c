/** Internal: starts Spark. Its subpackages read the book, spread the tasks and publish results. */
package org.tranchery.spark;
