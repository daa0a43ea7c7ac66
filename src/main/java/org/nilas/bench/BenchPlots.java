package org.nilas.bench;

import java.awt.Color;
import java.io.IOException;
import java.util.Comparator;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Map;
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

    /** Paul Tol's muted scheme, which colour-blind readers can tell apart. */
    private static final Color[] COLORS = IntStream.of(
                    0x332288, 0xcc6677, 0x117733, 0xddcc77, 0x88ccee, 0x882255, 0x44aa99, 0x999933, 0xaa4499, 0x888888)
            .mapToObj(Color::new)
            .toArray(Color[]::new);

    private BenchPlots() {}

    /** Plots the median rate against size, with bars from the minimum to the maximum. */
    static byte[] speed(List<Measurement> measurements) throws IOException {
        XYChart chart = new XYChartBuilder()
                .width(WIDTH)
                .height(HEIGHT)
                .xAxisTitle("particles")
                .yAxisTitle("million particle-steps a second")
                .build();
        Map<String, List<Measurement>> lines = measurements.stream()
                .sorted(Comparator.comparingInt(Measurement::particles))
                .collect(Collectors.groupingBy(Measurement::series, TreeMap::new, Collectors.toList()));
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
    static byte[] phases(List<Measurement> measurements) throws IOException {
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
                .map(each -> each.series() + ", " + Words.count(each.particles()))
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
