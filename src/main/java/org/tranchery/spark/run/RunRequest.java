package org.tranchery.spark.run;

import java.time.LocalDate;
import org.jspecify.annotations.Nullable;
import org.tranchery.job.Job;

/** What the {@code run} command was asked for, apart from its input and output. */
public record RunRequest(
    Job job,
    @Nullable LocalDate asOf,
    @Nullable LocalDate from,
    @Nullable LocalDate to,
    @Nullable LocalDate explainFrom,
    double maxFailed) {}
