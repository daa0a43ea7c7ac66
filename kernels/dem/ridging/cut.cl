// Reference: Cut.java.

#include "geometry/vectors.cl"

// A line in a floe's axes, and what lies beyond it along the normal is cut off. A zero normal cuts nothing.
typedef struct {
    real2 point;
    real2 normal;
} Cut;

FUNCTION bool isNone(Cut cut) {
    return dot2(cut.normal, cut.normal) == 0;
}
