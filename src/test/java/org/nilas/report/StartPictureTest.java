package org.nilas.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.awt.Color;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.nilas.cli.Invocation;
import org.nilas.testing.Shapes;
import org.nilas.testing.Trial;

class StartPictureTest {
    private static final Color SEA = new Color(0x0e2238);
    private static final Color LAND = new Color(0x8d897e);

    @TempDir
    Path folder;

    private BufferedImage picture(Path file) throws IOException {
        Path png = folder.resolve("pictures/start.png");
        assertThat(Invocation.of("check", file, "--picture", png).done()).contains("Picture    " + png);
        return ImageIO.read(png.toFile());
    }

    /** The share of a colour in a square of 200 pixels. */
    private static double share(BufferedImage image, int left, int top, Color color) {
        return Arrays.stream(image.getRGB(left, top, 200, 200, null, 0, 200))
                        .mapToObj(Color::new)
                        .filter(pixel ->
                                Math.abs(pixel.getRed() - color.getRed()) + Math.abs(pixel.getBlue() - color.getBlue())
                                        < 12)
                        .count()
                / 4e4;
    }

    /** The ice is in the west, the land in the north-east, and the wind in the south. */
    @ParameterizedTest
    @ValueSource(strings = {"dem", "sph", "pic", "fd"})
    void theIceTheWindAndTheCoastAreWhereTheCasePutsThem(String method) throws IOException {
        BufferedImage image = picture(new Trial(folder)
                .land(Shapes.polygon(7e4, 7e4, 1e5, 7e4, 1e5, 1e5, 7e4, 1e5))
                .set(
                        "method = '" + method + "'",
                        "domain.extent = [0, 0, 1e5, 1e5]",
                        "domain.resolution = 1e4",
                        "ice.concentration = 'x < 6.5e4'",
                        "wind.u = '9 * (y < 5e4)'")
                .write());
        assertThat(share(image, 200, 250, Color.WHITE)).isGreaterThan(0.9);
        assertThat(share(image, 750, 50, LAND)).isEqualTo(1);
        assertThat(share(image, 750, 750, SEA)).isGreaterThan(0.8);
        assertThat(share(image, 750, 750, MapImage.ARROW)).isGreaterThan(0.01);
        assertThat(share(image, 50, 50, MapImage.ARROW)).isZero();
    }

    @ParameterizedTest
    @ValueSource(strings = {"column", "zalesak", "bohai-tide"})
    void theOtherMethodsShowTheirOwnField(String name) throws IOException {
        assertThat(share(picture(Path.of("cases", name + ".toml")), 400, 400, SEA))
                .isLessThan(0.5);
    }

    @Test
    void theCaseMayFollowTheFlag() {
        Invocation.of("check", "--picture", folder.resolve("absent.toml")).refused(2, "absent.toml does not exist");
    }
}
