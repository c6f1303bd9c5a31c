package org.tranchery.book.assembly;

import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.tranchery.job.result.ResultRow;

/**
 * Something that many portfolios use, with what is wrong or doubtful in its input.
 *
 * @param value null if there are failures
 */
record Checked<T extends Serializable>(
    @Nullable T value, List<ResultRow.Failure> failures, List<String> warnings)
    implements Serializable {}
