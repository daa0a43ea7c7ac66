package org.nilas.io.input.grid.grib;

import java.io.EOFException;
import java.io.IOException;

/** Decodes unsigned samples from the adaptive Rice coding of CCSDS 121.0-B, Lossless Data Compression. No Java library does. */
final class RiceDecoder {
    /** The option flags of libaec, which GRIB stores as they are. */
    private static final int SIGNED = 1;

    private static final int PREPROCESSED = 8;
    private static final int RESTRICTED = 16;
    private static final int PADDED_INTERVALS = 32;

    /** A run of zero blocks ends with its segment of this many blocks, at the latest. */
    private static final int SEGMENT_BLOCKS = 64;

    /** The count of zero blocks that stands for the rest of the segment. */
    private static final int REST_OF_SEGMENT = 5;

    private final byte[] bytes;
    private final int sampleBits;
    private final int flags;
    private final int blockSize;
    private final int intervalBlocks;
    private final int optionBits;
    private long bit;

    /** Each interval of {@code intervalBlocks} blocks is coded on its own. */
    RiceDecoder(byte[] bytes, int sampleBits, int flags, int blockSize, int intervalBlocks) throws IOException {
        if (sampleBits < 1
                || sampleBits > 32
                || (flags & SIGNED) != 0
                || blockSize < 2
                || blockSize % 2 != 0
                || intervalBlocks < 1) {
            throw new IOException("the parameters of the CCSDS packing are impossible");
        }
        this.bytes = bytes;
        this.sampleBits = sampleBits;
        this.flags = flags;
        this.blockSize = blockSize;
        this.intervalBlocks = intervalBlocks;
        boolean restricted = (flags & RESTRICTED) != 0 && sampleBits <= 4;
        optionBits = restricted ? (sampleBits <= 2 ? 1 : 2) : sampleBits <= 8 ? 3 : sampleBits <= 16 ? 4 : 5;
    }

    long[] decode(int count) throws IOException {
        long[] samples = new long[count];
        boolean preprocessed = (flags & PREPROCESSED) != 0;
        for (int first = 0; first < count; first += intervalBlocks * blockSize) {
            int length = Math.min(intervalBlocks * blockSize, count - first);
            long[] interval = new long[length + blockSize];
            int block = 0;
            while (block * blockSize < length) {
                block += readBlocks(interval, block, preprocessed && block == 0);
            }
            for (int index = 0; index < length; index++) {
                samples[first + index] = preprocessed && index > 0
                        ? restored(samples[first + index - 1], interval[index])
                        : interval[index];
            }
            if ((flags & PADDED_INTERVALS) != 0) {
                bit = (bit + 7) / 8 * 8;
            }
        }
        return samples;
    }

    /** Reads one coded data set, and returns how many blocks it holds. A reference sample is stored as it is. */
    private int readBlocks(long[] interval, int block, boolean hasReference) throws IOException {
        int option = (int) read(optionBits);
        boolean secondExtension = option == 0 && read(1) == 1;
        int start = block * blockSize;
        int end = start + blockSize;
        if (hasReference) {
            interval[start++] = read(sampleBits);
        }
        if (secondExtension) {
            readPairs(interval, start, end);
        } else if (option == 0) {
            int count = Math.toIntExact(readUnary() + 1);
            return count == REST_OF_SEGMENT
                    ? Math.min(intervalBlocks - block, SEGMENT_BLOCKS - block % SEGMENT_BLOCKS)
                    : count > REST_OF_SEGMENT ? count - 1 : count;
        } else if (option == (1 << optionBits) - 1) {
            for (int index = start; index < end; index++) {
                interval[index] = read(sampleBits);
            }
        } else {
            // Split samples: first the high part of each in unary, then the low bits of each.
            for (int index = start; index < end; index++) {
                interval[index] = readUnary() << (option - 1);
            }
            for (int index = start; index < end; index++) {
                interval[index] |= read(option - 1);
            }
        }
        return 1;
    }

    /** The second extension codes a pair (a, b) as (a + b)(a + b + 1)/2 + b. */
    private void readPairs(long[] interval, int start, int end) throws IOException {
        for (int index = start - start % 2; index < end; index += 2) {
            long second = readUnary();
            long sum = 0;
            while (second > sum) {
                second -= ++sum;
            }
            if (index >= start) {
                interval[index] = sum - second;
            }
            interval[index + 1] = second;
        }
    }

    /** Undoes the mapping of a difference from the sample before: 0, −1, 1, −2, … for as long as both signs are in range. */
    private long restored(long before, long mapped) {
        long most = (1L << sampleBits) - 1;
        long room = Math.min(before, most - before);
        if (mapped <= 2 * room) {
            return mapped % 2 == 0 ? before + mapped / 2 : before - (mapped + 1) / 2;
        }
        return room == before ? mapped : most - mapped;
    }

    private long readUnary() throws IOException {
        long zeros = 0;
        while (read(1) == 0) {
            zeros++;
        }
        return zeros;
    }

    private long read(int count) throws IOException {
        if (bit + count > 8L * bytes.length) {
            throw new EOFException("the CCSDS data end early");
        }
        long value = 0;
        for (long end = bit + count; bit < end; bit++) {
            value = value << 1 | ((bytes[(int) (bit >> 3)] >> (7 - (int) (bit & 7))) & 1);
        }
        return value;
    }
}
