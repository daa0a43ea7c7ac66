package org.nilas.forcing;

import java.util.Optional;

/** The time slices of wind, current and sea-surface slope that bracket a model's time. The last two have the same times. */
public record Forcing(FlowWindow wind, FlowWindow current, FlowWindow slope, Optional<Tides.Feedback> tideFeedback) {}
