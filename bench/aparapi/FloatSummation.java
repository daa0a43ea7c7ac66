import com.aparapi.Kernel;
import java.io.IOException;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;

/**
 * The Gaussian sum of areas, cut at three smoothing lengths, over particles that are sorted into cells half as
 * wide as the longest reach.
 */
public final class FloatSummation extends Kernel {
    private final float[] x;
    private final float[] y;
    private final float[] length;
    private final float[] area;
    private final float[] sum;
    private final int[] start;
    private final int count;
    private final int across;
    private final float side;
    private final float longest;

    private FloatSummation(float[][] particles, int[] start, int across, float side, float longest) {
        x = particles[0];
        y = particles[1];
        length = particles[2];
        area = particles[3];
        count = x.length;
        sum = new float[count];
        this.start = start;
        this.across = across;
        this.side = side;
        this.longest = longest;
    }

    @Override
    public void run() {
        int own = getGlobalId();
        if (own < count) {
            float reach = 3 * (length[own] + longest) / 2;
            int firstColumn = max((int) ((x[own] - reach) / side), 0);
            int lastColumn = min((int) ((x[own] + reach) / side), across - 1);
            int lastRow = min((int) ((y[own] + reach) / side), across - 1);
            float cut = exp((float) -9);
            float total = 0;
            for (int row = max((int) ((y[own] - reach) / side), 0); row <= lastRow; row++) {
                for (int other = start[row * across + firstColumn];
                        other < start[row * across + lastColumn + 1];
                        other++) {
                    float alongX = x[own] - x[other];
                    float alongY = y[own] - y[other];
                    float mean = (length[own] + length[other]) / 2;
                    float squared = alongX * alongX + alongY * alongY;
                    if (squared < 9 * mean * mean) {
                        float sharpness = 1 / (mean * mean);
                        float square = squared * sharpness;
                        total += area[other] * sharpness * (exp(-square) - cut * (10 - square));
                    }
                }
            }
            sum[own] = total;
        }
    }

    public static void main(String[] arguments) throws IOException {
        double[][] given = {Peer.read("x"), Peer.read("y"), Peer.read("length"), Peer.read("area")};
        int count = given[0].length;
        double longest = Arrays.stream(given[2]).max().orElseThrow();
        double side = 1.5 * longest;
        int across = 1
                + (int) (Arrays.stream(given, 0, 2)
                                .flatMapToDouble(Arrays::stream)
                                .max()
                                .orElseThrow()
                        / side);
        int[] cells = IntStream.range(0, count)
                .map(each -> (int) (given[1][each] / side) * across + (int) (given[0][each] / side))
                .toArray();
        int[] order = IntStream.range(0, count)
                .boxed()
                .sorted(Comparator.comparingInt(each -> cells[each]))
                .mapToInt(each -> each)
                .toArray();
        int[] start = new int[across * across + 1];
        Arrays.stream(cells).forEach(cell -> start[cell + 1]++);
        Arrays.parallelPrefix(start, Integer::sum);
        float[][] sorted = new float[given.length][count];
        for (int index = 0; index < given.length * count; index++) {
            sorted[index / count][index % count] = (float) given[index / count][order[index % count]];
        }

        FloatSummation kernel = new FloatSummation(sorted, start, across, (float) side, (float) longest);
        kernel.setExplicit(true);
        Peer.printRate(kernel, count);
        kernel.get(kernel.sum);
        double[] result = new double[count];
        IntStream.range(0, count)
                .forEach(rank -> result[order[rank]] = kernel.sum[rank] / (Math.PI * (1 - 50.5 * Math.exp(-9))));
        Peer.write(result);
        kernel.dispose();
    }
}
