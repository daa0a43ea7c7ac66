package org.nilas.dem.neighbor;

import com.google.common.collect.Lists;
import com.google.common.primitives.Ints;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.nilas.compute.Audit;
import org.nilas.compute.IntArray;
import org.nilas.compute.KernelModule;
import org.nilas.compute.KernelPair;
import org.nilas.compute.Scalar;
import org.nilas.compute.Workspace;

/**
 * A kernel that finds, for each item, what lies within the skin of it. It runs twice: to count the finds, and after a prefix sum to
 * list them, so no list can overflow. A comparison lets only what is within a hundredth of the skin of that limit go either way.
 */
final class Search {
    private static final double INSIDE = 0.99;
    private static final double OUTSIDE = 1.01;

    final KernelPair kernel;
    private final Workspace workspace;
    private final IntArray starts;
    private final IntArray finds;
    private final Finder finder;
    private final double skin;
    private final Scalar listing;
    private final List<List<int[]>> found = new ArrayList<>();
    private int items;

    /** The reference: the rows that an item has in the list, in order, for some width of the skin. */
    interface Finder {
        List<int[]> find(int item, double skin);
    }

    Search(
            String name,
            IntArray starts,
            IntArray finds,
            Finder finder,
            double skin,
            Workspace workspace,
            KernelModule module) {
        this.starts = starts;
        this.finds = finds;
        this.finder = finder;
        this.skin = skin;
        this.workspace = workspace;
        listing = workspace.scalar("listing");
        kernel = module.pairWhole(name, Workspace.SORTING, this::search)
                .comparing(starts.field().name(), this::compareCounts)
                .comparing(finds.field().name(), this::compareFinds);
    }

    /** Searches for the first items of {@code all}, and returns the length of the list. {@code reserve} makes room for it. */
    int run(int searched, int all, IntConsumer reserve) {
        items = searched;
        starts.clear();
        listing.set(0);
        kernel.run(items);
        int total = workspace.countsToStarts(starts, all);
        reserve.accept(total);
        listing.set(1);
        kernel.run(items);
        found.clear();
        return total;
    }

    boolean isListing() {
        return listing.whole() != 0;
    }

    private void search(int count) {
        if (!isListing()) {
            found.addAll(IntStream.range(0, count)
                    .parallel()
                    .mapToObj(item -> finder.find(item, skin))
                    .toList());
            IntStream.range(0, count)
                    .forEach(item -> starts.set(item, found.get(item).size()));
            return;
        }
        for (int item = 0; item < count; item++) {
            // In an audit the starts are the device's, which may have counted one less.
            for (int index = 0;
                    index < Math.min(found.get(item).size(), starts.get(item + 1) - starts.get(item));
                    index++) {
                for (int part = 0; part < finds.field().width(); part++) {
                    finds.set(starts.get(item) + index, part, found.get(item).get(index)[part]);
                }
            }
        }
    }

    /** Whether some rows differ from each other, and may all be found for an item. */
    boolean allows(int item, List<List<Integer>> rows) {
        return Set.copyOf(rows).size() == rows.size() && within(item, OUTSIDE).containsAll(rows);
    }

    private List<List<Integer>> within(int item, double share) {
        return finder.find(item, share * skin).stream().map(Ints::asList).toList();
    }

    private void compareCounts(Audit.Output output) {
        int[] actual = starts.read(0, items);
        output.compareExactly(
                "counts",
                tally -> IntStream.range(0, items)
                        .forEach(item -> tally.require(
                                starts.particleOf(item),
                                isListing()
                                        ? actual[item] == starts.get(item)
                                        : within(item, INSIDE).size() <= actual[item]
                                                && actual[item]
                                                        <= within(item, OUTSIDE).size())));
    }

    private void compareFinds(Audit.Output output) {
        int[] actual = finds.read(0, isListing() ? starts.get(items) : 0);
        List<List<Integer>> rows =
                Lists.partition(Ints.asList(actual), finds.field().width());
        output.compareExactly(
                "list",
                tally -> IntStream.range(0, isListing() ? items : 0).forEach(item -> {
                    List<List<Integer>> listed = rows.subList(starts.get(item), starts.get(item + 1));
                    tally.require(
                            starts.particleOf(item),
                            listed.containsAll(within(item, INSIDE))
                                    && listed.equals(within(item, OUTSIDE).stream()
                                            .filter(listed::contains)
                                            .toList()));
                }));
    }
}
