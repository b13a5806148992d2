package dev.paceline.plan.internal.spill;

/** A state that its owner cannot cut up, but that can move its own bulk to disk. */
public interface Spillable {
  /** Frees what memory it can. It may be called again after more has been added. */
  void spill(Workspace workspace);
}
