package org.nilas.bench;

import java.awt.Color;
import java.io.IOException;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.IntSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.knowm.xchart.BitmapEncoder;
import org.knowm.xchart.CategoryChart;
import org.knowm.xchart.CategoryChartBuilder;
import org.knowm.xchart.XYChart;
import org.knowm.xchart.XYChartBuilder;
import org.knowm.xchart.internal.chartpart.Chart;
import org.knowm.xchart.style.AxesChartStyler;
import org.knowm.xchart.style.lines.SeriesLines;
import org.knowm.xchart.style.markers.SeriesMarkers;
import org.nilas.units.Words;

/** Draws measurements as PNG files. */
final class BenchPlots {
    private static final int WIDTH = 1000;
    private static final int HEIGHT = 600;

    /** The ends of a roofline, in operations a byte. */
    private static final double LEAST_INTENSITY = 0.1;

    private static final double MOST_INTENSITY = 100;

    /** Paul Tol's muted scheme, which colour-blind readers can tell apart. */
    private static final Color[] COLORS = IntStream.of(
                    0x332288, 0xcc6677, 0x117733, 0xddcc77, 0x88ccee, 0x882255, 0x44aa99, 0x999933, 0xaa4499, 0x888888)
            .mapToObj(Color::new)
            .toArray(Color[]::new);

    private BenchPlots() {}

    /** Those that a study has the data for, by file name. */
    static Map<String, byte[]> of(Study study) throws IOException {
        List<Measurement> measurements = study.measurements();
        Map<String, byte[]> plots = new LinkedHashMap<>();
        plots.put("speed.png", speed(measurements));
        plots.put("phases.png", phases(measurements));
        if (measurements.stream().flatMap(each -> each.kernels().stream()).anyMatch(time -> time.shares() != null)) {
            plots.put("roofline.png", roofline(study));
        }
        if (!Scaling.curves(measurements).isEmpty()) {
            plots.put("scaling.png", scaling(measurements));
        }
        return plots;
    }

    private static XYChart chart(String alongX, String alongY) {
        XYChart chart = new XYChartBuilder()
                .width(WIDTH)
                .height(HEIGHT)
                .xAxisTitle(alongX)
                .yAxisTitle(alongY)
                .build();
        chart.getStyler().setSeriesColors(COLORS);
        return chart;
    }

    private static String label(Measurement each) {
        return each.series() + (each.ranks() > 1 ? ", " + each.ranks() + " ranks" : "");
    }

    /** Plots each main kernel at its largest size, under the limits that the bandwidth and the arithmetic set. */
    private static byte[] roofline(Study study) throws IOException {
        XYChart chart = chart("operations a byte", "billion operations a second");
        study.peaks().forEach((engine, peaks) -> {
            double[] intensities = {
                LEAST_INTENSITY, peaks.operationsPerSecond() / peaks.bytesPerSecond(), MOST_INTENSITY
            };
            double[] rates = Arrays.stream(intensities)
                    .map(each -> Math.min(each * peaks.bytesPerSecond(), peaks.operationsPerSecond()) / 1e9)
                    .toArray();
            chart.addSeries("limit, " + engine.replaceFirst(":.*,", ","), intensities, rates)
                    .setMarker(SeriesMarkers.NONE)
                    .setLineStyle(SeriesLines.SOLID);
        });
        Map<String, Measurement.Shares> points = new TreeMap<>();
        study.measurements().stream()
                .sorted(Comparator.comparingInt(Measurement::particles))
                .forEach(each -> each.kernels()
                        .forEach(time -> Optional.ofNullable(time.shares())
                                .filter(shares -> shares.operationsPerSecond() > 0)
                                .ifPresent(shares -> points.put(time.kernel() + ", " + each.series(), shares))));
        points.forEach((name, shares) -> chart.addSeries(name, new double[] {shares.operationsPerByte()}, new double[] {
                    shares.operationsPerSecond() / 1e9
                })
                .setLineStyle(SeriesLines.NONE));
        DoubleSummaryStatistics plotted = chart.getSeriesMap().values().stream()
                .flatMapToDouble(series -> Arrays.stream(series.getYData()))
                .summaryStatistics();
        // Only powers of ten are labelled.
        chart.getStyler()
                .setYAxisMin(Math.pow(10, Math.floor(Math.log10(plotted.getMin()))))
                .setYAxisMax(Math.pow(10, Math.ceil(Math.log10(plotted.getMax()))) * 1.1);
        chart.getStyler().setMarkerSize(12);
        chart.getStyler().setXAxisLogarithmic(true).setYAxisLogarithmic(true).setDecimalPattern("#,##0.#");
        return png(chart, chart.getStyler(), study.measurements());
    }

    private static byte[] scaling(List<Measurement> measurements) throws IOException {
        XYChart chart = chart("ranks", "parallel efficiency, %");
        for (Scaling.Curve curve : Scaling.curves(measurements)) {
            chart.addSeries(
                    curve.label(),
                    curve.points().stream().map(Measurement::ranks).toList(),
                    curve.points().stream()
                            .map(point -> 100 * curve.efficiency(point))
                            .toList());
        }
        chart.getStyler().setYAxisMin(0.0);
        return png(chart, chart.getStyler(), measurements);
    }

    /** Plots the median rate against size, with bars from the minimum to the maximum. */
    private static byte[] speed(List<Measurement> measurements) throws IOException {
        XYChart chart = chart("particles", "million particle-steps a second");
        Map<String, List<Measurement>> lines = measurements.stream()
                .sorted(Comparator.comparingInt(Measurement::particles))
                .collect(Collectors.groupingBy(BenchPlots::label, TreeMap::new, Collectors.toList()));
        int drawn = 0;
        for (Map.Entry<String, List<Measurement>> line : lines.entrySet()) {
            Color color = COLORS[drawn++ % COLORS.length];
            List<Measurement> points = line.getValue();
            chart.addSeries(
                            line.getKey(),
                            points.stream().map(Measurement::particles).toList(),
                            points.stream().map(each -> each.medianRate() / 1e6).toList())
                    .setMarker(SeriesMarkers.CIRCLE)
                    .setMarkerColor(color)
                    .setLineStyle(SeriesLines.SOLID)
                    .setLineColor(color);
            for (Measurement each : points) {
                chart.addSeries(
                                "spread " + chart.getSeriesMap().size(),
                                List.of(each.particles(), each.particles()),
                                List.of(each.leastRate() / 1e6, each.mostRate() / 1e6))
                        .setMarker(SeriesMarkers.NONE)
                        .setLineStyle(SeriesLines.SOLID)
                        .setLineColor(color)
                        .setShowInLegend(false);
            }
        }
        IntSummaryStatistics sizes =
                measurements.stream().mapToInt(Measurement::particles).summaryStatistics();
        chart.getStyler()
                .setXAxisLogarithmic(true)
                .setXAxisMin(Math.pow(10, Math.floor(Math.log10(sizes.getMin()))))
                .setXAxisMax(Math.pow(10, Math.floor(Math.log10(sizes.getMax() / 1.1)) + 1) * 1.1)
                .setYAxisMin(0.0);
        chart.getStyler().setXAxisDecimalPattern("#,##0");
        return png(chart, chart.getStyler(), measurements);
    }

    /** Plots the cost of a particle-step by phase. */
    private static byte[] phases(List<Measurement> measurements) throws IOException {
        CategoryChart chart = new CategoryChartBuilder()
                .width(Math.max(WIDTH, 50 * measurements.size()))
                .height(HEIGHT + 200)
                .yAxisTitle("nanoseconds a particle-step")
                .build();
        chart.getStyler()
                .setStacked(true)
                .setXAxisLabelRotation(90)
                .setPlotGridVerticalLinesVisible(false)
                .setSeriesColors(COLORS);
        List<String> labels = measurements.stream()
                .map(each -> label(each) + ", " + Words.count(each.particles()))
                .toList();
        measurements.stream()
                .flatMap(each -> each.phases().keySet().stream())
                .distinct()
                .forEach(phase -> chart.addSeries(
                        phase,
                        labels,
                        measurements.stream()
                                .map(each -> each.phases().getOrDefault(phase, 0.0))
                                .toList()));
        return png(chart, chart.getStyler(), measurements);
    }

    private static byte[] png(Chart<?, ?> chart, AxesChartStyler style, List<Measurement> measurements)
            throws IOException {
        chart.setTitle(measurements.stream().map(Measurement::device).distinct().collect(Collectors.joining("; ")));
        style.setLocale(Locale.ROOT).setChartBackgroundColor(Color.WHITE).setLegendBorderColor(Color.WHITE);
        return BitmapEncoder.getBitmapBytes(chart, BitmapEncoder.BitmapFormat.PNG);
    }
}
