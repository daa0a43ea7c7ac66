import com.aparapi.Kernel;
import com.aparapi.Range;
import com.aparapi.device.OpenCLDevice;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Exchanges arrays with peers.py, and times a kernel whose arrays stay on the device. */
final class Peer {
    private static final int GROUP = 64;
    private static final int LAUNCHES = 21;

    private Peer() {}

    static double[] read(String name) throws IOException {
        ByteBuffer bytes = ByteBuffer.wrap(Files.readAllBytes(Path.of(name + ".bin")));
        double[] values = new double[bytes.remaining() / Double.BYTES];
        bytes.asDoubleBuffer().get(values);
        return values;
    }

    static void write(double[] result) throws IOException {
        ByteBuffer bytes = ByteBuffer.allocate(Double.BYTES * result.length);
        bytes.asDoubleBuffer().put(result);
        Files.write(Path.of("result.bin"), bytes.array());
    }

    /** Returns the seconds that it took. Aparapi would fall back to Java threads without a word. */
    static double launch(Kernel kernel, int items) {
        Range range = OpenCLDevice.listDevices(null).get(0).createRange((items + GROUP - 1) / GROUP * GROUP, GROUP);
        long began = System.nanoTime();
        kernel.execute(range);
        double seconds = (System.nanoTime() - began) * 1e-9;
        if (!kernel.isRunningCL()) {
            throw new IllegalStateException("Aparapi did not run the kernel through OpenCL");
        }
        return seconds;
    }

    static void printRate(Kernel kernel, int items) {
        double[] seconds = IntStream.range(0, LAUNCHES)
                .mapToDouble(index -> launch(kernel, items))
                .toArray();
        Arrays.sort(seconds);
        System.out.println(items / seconds[LAUNCHES / 2]);
    }
}
