package org.nilas.cli;

import java.util.List;
import org.nilas.compute.device.Adapter;
import org.nilas.fault.BackendException;
import org.nilas.run.Backend;
import org.nilas.run.Engine;
import org.nilas.units.Words;
import picocli.CommandLine.Command;

/** {@code nilas devices}. */
@Command(name = "devices", description = "Lists the devices, and why each back end is or is not usable.")
final class DevicesCommand extends Subcommand {
    @Override
    public Integer call() {
        for (Backend backend : Engine.DEVICE_BACKENDS) {
            try {
                List<? extends Adapter> adapters = Engine.adapters(backend);
                for (int number = 0; number < adapters.size(); number++) {
                    Adapter adapter = adapters.get(number);
                    row(
                            backend.toString(),
                            "device %d: %s (%s): %s"
                                    .formatted(
                                            number,
                                            adapter.name(),
                                            Words.bytes((double) adapter.memoryBytes()),
                                            adapter.whyUnusable()
                                                    .map(obstacle -> "not usable, as it " + obstacle)
                                                    .orElse("usable")));
                    row("", adapter.driver());
                }
            } catch (BackendException exception) {
                row(backend.toString(), "not usable: " + exception.getMessage());
            }
        }
        row(Backend.REFERENCE.toString(), Engine.referenceName() + ": usable");
        return Main.DONE;
    }
}
