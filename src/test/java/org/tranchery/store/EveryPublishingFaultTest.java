package org.tranchery.store;

import org.junit.jupiter.api.Tag;

/** The same faults at every step. */
@Tag("slow")
class EveryPublishingFaultTest extends PublishingFaultsTest {
  @Override
  int stride() {
    return 1;
  }
}
