// Air and water drag, the sea-surface tilt and the Coriolis force. Reference, with the equation: ExternalForcing.java.

#include "forcing/seabed.cl"

// The vectors in a row of forcingSamples. The last holds the Coriolis parameter and the depth.
#define SAMPLED_WIND(site) (4 * (site))
#define SAMPLED_CURRENT(site) (4 * (site) + 1)
#define SAMPLED_TILT(site) (4 * (site) + 2)
#define SAMPLED_CORIOLIS(site) (4 * (site) + 3)

KERNEL sampleForcing(
    int items,
    int firstItem,
    real windFraction,
    real currentFraction,
    GLOBAL const double2* sites,
    GLOBAL const real2* surface,
    GLOBAL const real2* seabed,
    GLOBAL const real2* windBefore,
    GLOBAL const real2* windAfter,
    GLOBAL const real2* currentBefore,
    GLOBAL const real2* currentAfter,
    GLOBAL const real2* slopeBefore,
    GLOBAL const real2* slopeAfter,
    GLOBAL real2* forcingSamples) {
    int site = firstItem + ITEM;
    if (site >= items) return;
    GridPosition place = gridPositionOf(sites[site]);
    real coriolis = sample(surface, place).value.x;
    real2 current = sampleFlow(currentBefore, currentAfter, CURRENT_IS_STEADY, currentFraction, place).value;
    real2 tilt = TIDAL ? sampleFlow(slopeBefore, slopeAfter, false, currentFraction, place).value * -GRAVITY : ZERO;
    forcingSamples[SAMPLED_WIND(site)] = sampleFlow(windBefore, windAfter, WIND_IS_STEADY, windFraction, place).value;
    forcingSamples[SAMPLED_CURRENT(site)] = current;
    forcingSamples[SAMPLED_TILT(site)] = GEOSTROPHIC ? tilt + perpendicular(current) * coriolis : tilt;
    forcingSamples[SAMPLED_CORIOLIS(site)] = makeReal2(coriolis, GROUNDING ? sample(seabed, place).value.x : 0);
}

// The share of a velocity that the sea bed leaves to the ice at a site.
FUNCTION double shareLeftByBed(
    GLOBAL const real2* forcingSamples,
    int site,
    double2 velocity,
    real meanThickness,
    real concentration,
    double time) {
    real stress = bedStress(meanThickness, concentration, forcingSamples[SAMPLED_CORIOLIS(site)].y);
    return stress > 0 ? shareLeft(lengthDouble(velocity), stress / (DENSITY * meanThickness) * time) : 1;
}

// A substep changes the velocity by time × acceleration / implicitFactor.
typedef struct {
    double2 acceleration;
    real implicitFactor;
    real coriolis;
} Tendency;

// The internal acceleration is added in double, so that momentum is conserved in either precision.
FUNCTION Tendency tendencyAt(
    GLOBAL const real2* forcingSamples, int site, real2 velocity, double2 internal, real areaPerMass, real time) {
    real2 wind = forcingSamples[SAMPLED_WIND(site)] - velocity;
    real2 current = forcingSamples[SAMPLED_CURRENT(site)] - velocity;
    real coriolis = forcingSamples[SAMPLED_CORIOLIS(site)].x;
    real airRate = AIR_DRAG_FACTOR * areaPerMass * length2(wind);
    real waterRate = WATER_DRAG_FACTOR * areaPerMass * length2(current);
    real2 external = forcingSamples[SAMPLED_TILT(site)] - perpendicular(velocity) * coriolis +
                     rotate2(wind, makeReal2(AIR_TURNING_X, AIR_TURNING_Y)) * airRate +
                     rotate2(current, makeReal2(WATER_TURNING_X, WATER_TURNING_Y)) * waterRate;
    double2 acceleration = internal + widen(external);
    real middle = (real)0.5 + (airRate + waterRate) * time;
    real growth = (AIR_DRAG_FACTOR + WATER_DRAG_FACTOR) * areaPerMass * time * time * length2(narrow(acceleration));
    Tendency tendency = {acceleration, middle + sqrt(middle * middle + growth), coriolis};
    return tendency;
}
