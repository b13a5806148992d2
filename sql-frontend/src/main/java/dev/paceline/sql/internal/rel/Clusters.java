package dev.paceline.sql.internal.rel;

import java.util.function.Supplier;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.plan.hep.HepPlanner;
import org.apache.calcite.plan.hep.HepProgram;
import org.apache.calcite.rel.metadata.JaninoRelMetadataProvider;
import org.apache.calcite.rel.metadata.RelMetadataQuery;
import org.apache.calcite.rel.metadata.RelMetadataQueryBase;
import org.apache.calcite.rex.RexBuilder;

/**
 * Makes Calcite's clusters. Calcite leaves a metadata provider on the thread that makes one, which
 * on a host's pooled thread would keep our class loader alive for good; these leave nothing.
 */
public final class Clusters {
  private Clusters() {}

  public static RelOptCluster create(RexBuilder rex) {
    RelOptCluster cluster =
        leavingNoProvider(
            () -> RelOptCluster.create(new HepPlanner(HepProgram.builder().build()), rex));
    cluster.setMetadataQuerySupplier(() -> leavingNoProvider(RelMetadataQuery::instance));
    return cluster;
  }

  private static <T> T leavingNoProvider(Supplier<T> work) {
    JaninoRelMetadataProvider hosts = RelMetadataQueryBase.THREAD_PROVIDERS.get();
    RelMetadataQueryBase.THREAD_PROVIDERS.set(JaninoRelMetadataProvider.DEFAULT);
    try {
      return work.get();
    } finally {
      RelMetadataQueryBase.THREAD_PROVIDERS.set(hosts);
    }
  }
}
