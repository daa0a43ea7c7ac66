package org.nilas.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.primitives.Ints;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.logging.Level;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.nilas.geo.LonLat;
import org.nilas.geo.Projection;
import org.nilas.io.output.OutputFolder;
import org.nilas.testing.Needs;
import org.nilas.testing.Processes;
import org.nilas.testing.Trial;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.logging.LogType;
import org.openqa.selenium.logging.LoggingPreferences;

/** A run whose floes all ride a known current, as its report, scores, pictures and ParaView's files show it. */
class ReportTest {
    private static final String NAME = "<img src=x onerror=alert(1)></script>";
    private static final Projection MAP = Projection.of("EPSG:3413");

    /** Along x, m/s. */
    private static final double CURRENT = 0.5;

    @TempDir
    static Path folder;

    private static OutputFolder out;
    private static String score;

    @BeforeAll
    static void run() {
        out = new OutputFolder(folder.resolve("out"));
        Trial trial = new Trial(folder)
                .set(
                        "domain.crs = 'EPSG:3413'",
                        "domain.extent = [0, 0, 2e5, 2e5]",
                        "domain.resolution = 2e4",
                        "domain.coriolis = 0",
                        "time.duration = '8 h'",
                        "ice.concentration = '0.8 * (x < 1.5e5)'",
                        "ice.u = " + CURRENT,
                        "ocean.u = " + CURRENT,
                        "wind.drag = 0",
                        "stations.Camp = [90, 89]");
        Invocation.of("run", trial.write(), "--backend", "reference", "--out", out.path())
                .done();
        StringBuilder table = new StringBuilder("id,time,lon,lat\n");
        // One buoy keeps pace with the ice, and the other goes twice as fast.
        Map.of(NAME, 1, "fast", 2)
                .forEach((name, pace) -> IntStream.rangeClosed(0, 4).forEach(fix -> {
                    LonLat place = MAP.toEarth(
                            5e4
                                    + pace
                                            * CURRENT
                                            * 7200
                                            * fix
                                            * MAP.local(6e4, 1e5).scale(),
                            1e5);
                    table.append(name + ",2000-01-01 " + 2 * fix + ":00," + place.longitude() + "," + place.latitude()
                            + "\n");
                }));
        score = Invocation.of(
                        "score",
                        out.path(),
                        "--buoys",
                        trial.save("two.csv", table.toString()),
                        trial.save("far.csv", "time,lon,lat\n2000-01-01,0,70\n2000-01-02,0,70"))
                .done();
    }

    /** On the sphere that measures them, these distances are 0.45% short of the ellipsoid's 14.4 and 28.8 km. */
    @Test
    void buoysAreScoredByHowFarTheirTwinsStray() {
        assertThat(score.replaceAll(" +", " "))
                .contains(
                        NAME + " 8.0 14.34 0.00 14.34 1.00",
                        "fast 8.0 28.67 14.34 28.67 0.50",
                        "far is not on the model's ice",
                        "mean skill 0.75 over 2 of 3");
    }

    private static ChromeDriver browser() {
        ChromeOptions options = new ChromeOptions()
                .setBinary(Needs.tool("chromium"))
                .addArguments(
                        "--headless",
                        "--disable-gpu",
                        "--disable-quic",
                        "--no-first-run",
                        "--disable-background-networking",
                        "--disable-component-update",
                        "--disable-sync",
                        "--window-size=1200,900");
        if (System.getProperty("user.name").equals("root")) {
            options.addArguments("--no-sandbox");
        }
        LoggingPreferences logs = new LoggingPreferences();
        logs.enable(LogType.BROWSER, Level.WARNING);
        options.setCapability(ChromeOptions.LOGGING_PREFS, logs);
        return new ChromeDriver(
                new ChromeDriverService.Builder()
                        .usingDriverExecutable(new File(Needs.tool("chromedriver")))
                        .build(),
                options);
    }

    /** Once the page has drawn what it was last asked for. */
    private static Object picture(ChromeDriver browser, String time) {
        return browser.executeAsyncScript("""
                const [time, done] = arguments;
                const wait = () => document.getElementById("when").value.includes(time) ? done(document.getElementById("map").toDataURL()) : setTimeout(wait, 10);
                requestAnimationFrame(() => requestAnimationFrame(wait));
                """, time);
    }

    @Test
    void theSliderAndEveryOtherControlChangeThePictureWithNoError() {
        ChromeDriver browser = browser();
        try {
            browser.get(out.reportFile().toUri().toString());
            Object last = picture(browser, "08:00");
            browser.findElement(By.id("time")).sendKeys(Keys.HOME);
            Object first = picture(browser, "00:00");
            assertThat(first).isNotEqualTo(last);
            browser.findElement(By.id("time")).sendKeys(Keys.END);
            assertThat(picture(browser, "08:00")).isEqualTo(last);
            Set<Object> pictures = new HashSet<>(Set.of(first, last));
            for (String control : List.of("closer", "graticule", "tracks", "arrows")) {
                browser.findElement(By.id(control)).click();
                assertThat(pictures.add(picture(browser, "08:00"))).as(control).isTrue();
            }
            browser.findElement(By.id("time")).sendKeys(Keys.LEFT);
            Object thickness = picture(browser, "07:00");
            browser.findElement(By.id("play")).click();
            picture(browser, "01:00");
            browser.findElement(By.id("play")).click();
            browser.findElement(By.id("quantity")).sendKeys("conc");
            browser.findElement(By.id("time")).sendKeys(Keys.END, Keys.LEFT);
            assertThat(picture(browser, "07:00")).isNotEqualTo(thickness);
            assertThat(browser.findElement(By.tagName("body")).getText())
                    .contains(NAME, "Station Camp", "Timings", "mean skill");
            assertThat(browser.findElements(By.tagName("img"))).isEmpty();
            assertThat(browser.manage().logs().get(LogType.BROWSER).getAll()).isEmpty();
        } finally {
            browser.quit();
        }
    }

    /** The ice's mass and area are flat but for rounding. Text is found by watching what the page draws. */
    @Test
    void everyPlotHasNumbersOnItsAxisAndNoLabelCoversAnother() {
        ChromeDriver browser = browser();
        try {
            browser.executeCdpCommand("Page.addScriptToEvaluateOnNewDocument", Map.of("source", """
                    const fillText = CanvasRenderingContext2D.prototype.fillText;
                    CanvasRenderingContext2D.prototype.fillText = function (text, x, y) {
                      (this.canvas.texts ??= []).push({ text, x, y, width: this.measureText(text).width, align: this.textAlign });
                      fillText.call(this, text, x, y);
                    };"""));
            browser.get(out.reportFile().toUri().toString());
            picture(browser, "08:00");
            assertThat((List<?>) browser.executeScript("""
                    return [...document.querySelectorAll(".plot canvas")]
                      .map(canvas => new Set(canvas.texts.filter(each => each.align === "right").map(each => each.text)).size);""")).isNotEmpty().allMatch(ticks -> (Long) ticks >= 2);
            for (String control : List.of("whole", "closer", "closer")) {
                browser.executeScript(
                        "document.getElementById('map').texts = []; document.getElementById(arguments[0]).click()",
                        control);
                picture(browser, "08:00");
                assertThat(browser.executeScript("""
                        const texts = document.getElementById("map").texts;
                        const meet = (a, b) => a !== b && Math.abs(a.y - b.y) < 14 && a.x < b.x + b.width && b.x < a.x + a.width;
                        return texts.length > 1 && !texts.some(a => texts.some(b => meet(a, b)));""")).as(control).isEqualTo(true);
            }
        } finally {
            browser.quit();
        }
    }

    @Test
    void meshioFindsPolygonsOfTheFloesOwnAreaInParaviewsFiles() {
        Invocation.of("report", out.path(), "--paraview").done();
        assertThat(Processes.run(
                                Map.of(),
                                Needs.python("meshio"),
                                "-c",
                                """
                import sys, meshio, numpy, xml.etree.ElementTree as xml
                last = xml.parse(sys.argv[1] + "/particles.pvd").findall(".//DataSet")[-1]
                mesh = meshio.read(sys.argv[1] + "/" + last.get("file"))
                x, y, _ = mesh.points.T
                ratios = numpy.concatenate([
                    (x[cells.data] * numpy.roll(y[cells.data], -1, 1) - y[cells.data] * numpy.roll(x[cells.data], -1, 1)).sum(1) / 2 / area.ravel()
                    for cells, area in zip(mesh.cells, mesh.cell_data["area"])])
                print(last.get("timestep"), {cells.type for cells in mesh.cells}, round(ratios.min() ** 0.5, 2), round(ratios.max() ** 0.5, 2))
                """,
                                out.path().resolve("paraview").toString())
                        .output())
                .isEqualTo("28800.0 {'polygon'} 0.97 0.97\n");
    }

    @Test
    void eachFrameBecomesAPicture() throws IOException {
        Invocation.of("report", out.path(), "--frames", "sped").refused(2, "Choose from [thickness, speed");
        Invocation.of("report", out.path(), "--frames", "thickness").done();
        Set<List<Integer>> pictures = new HashSet<>();
        for (File file : out.path().resolve("frames").toFile().listFiles()) {
            pictures.add(Ints.asList(ImageIO.read(file).getRGB(0, 400, 900, 1, null, 0, 900)));
        }
        assertThat(pictures).hasSize(9);
    }
}
