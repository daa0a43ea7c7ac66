package org.nilas.model;

import org.nilas.geometry.Vector;

/** A named point on the map. */
public record Station(String name, Vector position) {}
