package com.paysched.client;

/** Takes a simulation's progress, as a {@link ProgressListener} takes a run's. */
@FunctionalInterface
public interface SimulationListener {
  /** Takes the draws valued so far: 0 while the contractor's targets are being chosen. */
  void onProgress(int done, int draws);
}
