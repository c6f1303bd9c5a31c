package org.tranchery.spark.run;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.tranchery.book.assembly.BookEntry;
import org.tranchery.calibration.Model;
import org.tranchery.job.Job;
import org.tranchery.job.Task;
import org.tranchery.portfolio.Portfolio;
import org.tranchery.share.SharedValues;

/** An entry's tasks, the same ones in the same order at every call. */
@FunctionalInterface
interface Planner extends Serializable {
  List<Task> tasks(Portfolio portfolio, SharedValues shared);

  default List<Task> tasks(BookEntry entry, SharedValues shared) {
    Portfolio portfolio = entry.portfolio();
    return portfolio == null ? List.of() : tasks(portfolio, shared);
  }

  /** The models that a portfolio's first tasks price it under, in their order. */
  default List<String> models() {
    return List.of();
  }

  /** A job's own tasks, and then those that explain a move. */
  record OfJob(Job job) implements Planner {
    @Override
    public List<Task> tasks(Portfolio portfolio, SharedValues shared) {
      return job.tasks(portfolio, shared);
    }

    @Override
    public List<Task> tasks(BookEntry entry, SharedValues shared) {
      List<Task> tasks = new ArrayList<>(Planner.super.tasks(entry, shared));
      BookEntry.Move move = entry.move();
      if (move != null) {
        tasks.addAll(
            job.moveTasks(move.from(), move.to(), move.earlier(), entry.portfolio(), shared));
      }
      return tasks;
    }

    @Override
    public List<String> models() {
      return job.models().stream().map(Model::name).toList();
    }
  }
}
