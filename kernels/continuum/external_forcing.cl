// What air, water, the sea's slope and the Earth's turning do to ice at some sites. Twin: ExternalForcing.java.

#include "forcing/environment.cl"

// For each site: the wind, the current, the pull of the slope, and the Coriolis parameter with the map's scale.
#define DRIVE_VECTORS 4

KERNEL sampleDrive(
    int items,
    real windFraction,
    real currentFraction,
    GLOBAL const double2* sites,
    GLOBAL const real2* surface,
    GLOBAL const real2* windBefore,
    GLOBAL const real2* windAfter,
    GLOBAL const real2* currentBefore,
    GLOBAL const real2* currentAfter,
    GLOBAL const real2* slopeBefore,
    GLOBAL const real2* slopeAfter,
    GLOBAL real2* drive) {
    int site = ITEM;
    if (site >= items) return;
    Place place = placeOf(sites[site]);
    real2 here = sample(surface, place).value;
    real2 current = sampleFlow(currentBefore, currentAfter, CURRENT_IS_STEADY, currentFraction, place).value;
    real2 tilt = TIDAL ? sampleFlow(slopeBefore, slopeAfter, false, currentFraction, place).value * -GRAVITY : ZERO;
    drive[DRIVE_VECTORS * site] = sampleFlow(windBefore, windAfter, WIND_IS_STEADY, windFraction, place).value;
    drive[DRIVE_VECTORS * site + 1] = current;
    drive[DRIVE_VECTORS * site + 2] = GEOSTROPHIC ? tilt + perpendicular(current) * here.x : tilt;
    drive[DRIVE_VECTORS * site + 3] = here;
}

// A kick changes the velocity by time × acceleration / resistance.
typedef struct {
    double2 acceleration;
    real resistance;
    real coriolis;
} Pull;

// The push is added in double, so that momentum is kept in either precision.
FUNCTION Pull pullOn(GLOBAL const real2* drive, int site, real2 velocity, double2 push, real lightness, real time) {
    real2 wind = drive[DRIVE_VECTORS * site] - velocity;
    real2 current = drive[DRIVE_VECTORS * site + 1] - velocity;
    real coriolis = drive[DRIVE_VECTORS * site + 3].x;
    real airRate = AIR_GRIP * lightness * length2(wind);
    real waterRate = WATER_GRIP * lightness * length2(current);
    real2 outside = drive[DRIVE_VECTORS * site + 2] - perpendicular(velocity) * coriolis +
                    rotate2(wind, makeReal2(AIR_TURNING_X, AIR_TURNING_Y)) * airRate +
                    rotate2(current, makeReal2(WATER_TURNING_X, WATER_TURNING_Y)) * waterRate;
    double2 acceleration = push + widen(outside);
    real middle = (real)0.5 + (airRate + waterRate) * time;
    real growth = (AIR_GRIP + WATER_GRIP) * lightness * time * time * length2(narrow(acceleration));
    Pull pull = {acceleration, middle + sqrt(middle * middle + growth), coriolis};
    return pull;
}
