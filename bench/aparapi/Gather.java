import com.aparapi.Kernel;
import java.io.IOException;
import java.util.Arrays;
import java.util.stream.DoubleStream;

/**
 * Moves particles by the drift of a square, periodic C-grid, and stretches their territories. Unlike Nilas's, it
 * knows no land or ridging.
 */
public final class Gather extends Kernel {
    private static final int DENSITY = 920;

    private final double[] position = Peer.read("position");
    private final double[] mass = Peer.read("mass");
    private final double[] thickness = Peer.read("thickness");
    private final double[] territory = Peer.read("territory");
    private final double[] drift = Peer.read("drift");
    private final int count = mass.length;
    private final int across;
    private final double side;

    private Gather(int across, double side) throws IOException {
        this.across = across;
        this.side = side;
    }

    private int fold(int index) {
        return index < 0 ? index + across : index >= across ? index - across : index;
    }

    /** A face's value, drawn toward that of the face beside it. */
    private double between(int axis, int column, int row, double aside) {
        int step = aside < 0 ? -1 : 1;
        double own = drift[2 * (fold(row) * across + fold(column)) + axis];
        double beside = drift[2 * (fold(row + step * (1 - axis)) * across + fold(column + step * axis)) + axis];
        return own + (beside - own) * abs(aside);
    }

    private double wrap(double place) {
        double width = across * side;
        return place < 0 ? place + width : place > width ? place - width : place;
    }

    @Override
    public void run() {
        int own = getGlobalId();
        if (own < count) {
            double x = position[2 * own] / side;
            double y = position[2 * own + 1] / side;
            int column = min((int) x, across - 1);
            int row = min((int) y, across - 1);
            double west = between(0, column, row, y - row - 0.5);
            double east = between(0, column + 1, row, y - row - 0.5);
            double south = between(1, column, row, x - column - 0.5);
            double north = between(1, column, row + 1, x - column - 0.5);
            double iceArea = mass[own] / (DENSITY * thickness[own]);
            double stretched = max(territory[own], iceArea) * (1 + (east - west) / side) * (1 + (north - south) / side);
            territory[own] = max(stretched, iceArea);
            position[2 * own] = wrap(position[2 * own] + west + (east - west) * (x - column));
            position[2 * own + 1] = wrap(position[2 * own + 1] + south + (north - south) * (y - row));
        }
    }

    /** Takes the number of cells along a side, and their size. The result is that of one step, which is two gathers. */
    public static void main(String[] arguments) throws IOException {
        Gather kernel = new Gather(Integer.parseInt(arguments[0]), Double.parseDouble(arguments[1]));
        kernel.setExplicit(true);
        Peer.launch(kernel, kernel.count);
        Peer.launch(kernel, kernel.count);
        kernel.get(kernel.position).get(kernel.territory);
        Peer.write(DoubleStream.concat(Arrays.stream(kernel.position), Arrays.stream(kernel.territory))
                .toArray());
        Peer.printRate(kernel, kernel.count);
        kernel.dispose();
    }
}
