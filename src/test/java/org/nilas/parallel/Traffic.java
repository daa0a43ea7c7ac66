package org.nilas.parallel;

import com.google.common.collect.Maps;
import java.nio.ByteBuffer;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.nilas.compute.device.Argument;
import org.nilas.compute.device.Device;
import org.nilas.compute.device.Kernel;
import org.nilas.compute.device.KernelSource;
import org.nilas.compute.device.Memory;
import org.nilas.compute.device.Tampered;

/** Counts what one rank asks of its device and of the other ranks. */
final class Traffic {
    /** Reads that found kernels in the queue, and so waited for them. Writes are queued behind the kernels. */
    int waits;

    int transfers;
    int launches;

    /** Those of the launches that came between the start of an exchange and the wait for it. */
    int launchesInExchange;

    int collectives;
    int messages;
    long bytes;
    private boolean queued;

    void clear() {
        waits = 0;
        transfers = 0;
        launches = 0;
        launchesInExchange = 0;
        collectives = 0;
        messages = 0;
        bytes = 0;
    }

    Device watch(Device device) {
        return new Tampered(device, source -> source) {
            @Override
            public Memory allocate(long length) {
                return new Watched(super.allocate(length));
            }

            @Override
            public Map<String, Kernel> compile(KernelSource source) {
                return Map.copyOf(Maps.transformValues(super.compile(source), kernel -> (items, arguments) -> {
                    queued = true;
                    launches++;
                    kernel.launch(
                            items, arguments.stream().map(Traffic::unwatched).toList());
                }));
            }
        };
    }

    private static Argument unwatched(Argument argument) {
        return argument instanceof Argument.Address address
                ? new Argument.Address(((Watched) address.memory()).memory)
                : argument;
    }

    private final class Watched implements Memory {
        final Memory memory;

        Watched(Memory memory) {
            this.memory = memory;
        }

        @Override
        public void write(long offset, ByteBuffer source) {
            transfers++;
            memory.write(offset, source);
        }

        @Override
        public void read(long offset, ByteBuffer target) {
            transfers++;
            waits += queued ? 1 : 0;
            queued = false;
            memory.read(offset, target);
        }

        @Override
        public void copyFrom(Memory source, long length) {
            memory.copyFrom(((Watched) source).memory, length);
        }

        @Override
        public void clear(long length) {
            memory.clear(length);
        }

        @Override
        public void close() {
            memory.close();
        }
    }

    Communicator watch(Communicator world) {
        return new Communicator() {
            @Override
            public int rank() {
                return world.rank();
            }

            @Override
            public int size() {
                return world.size();
            }

            @Override
            public int localRank() {
                return world.localRank();
            }

            @Override
            public double[][] exchange(double[][] outgoing, int[] expected) {
                IntStream.range(0, size())
                        .filter(other -> other != rank() && outgoing[other].length > 0)
                        .forEach(other -> {
                            messages++;
                            bytes += (long) Double.BYTES * outgoing[other].length;
                        });
                return world.exchange(outgoing, expected);
            }

            @Override
            public Supplier<double[][]> beginExchange(double[][] outgoing, int[] expected) {
                double[][] incoming = exchange(outgoing, expected);
                int before = launches;
                return () -> {
                    launchesInExchange += launches - before;
                    return incoming;
                };
            }

            @Override
            public double[][] exchange(double[][] outgoing) {
                collectives++;
                return world.exchange(outgoing);
            }

            @Override
            public double[] sum(double... values) {
                collectives++;
                return world.sum(values);
            }

            @Override
            public double[] max(double... values) {
                collectives++;
                return world.max(values);
            }

            @Override
            public void end(int exitCode) {}
        };
    }
}
