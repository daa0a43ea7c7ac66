// Vectors in the plane. OpenCL's own dot and length may fuse or rescale, so they are written out.

#define ZERO makeReal2(0, 0)

FUNCTION real2 narrow(double2 a) {
    return makeReal2(a.x, a.y);
}

FUNCTION double2 widen(real2 a) {
    return makeDouble2(a.x, a.y);
}

// The component-wise product.
FUNCTION real2 each(real2 a, real2 b) {
    return makeReal2(a.x * b.x, a.y * b.y);
}

FUNCTION real dot2(real2 a, real2 b) {
    return a.x * b.x + a.y * b.y;
}

FUNCTION real cross2(real2 a, real2 b) {
    return a.x * b.y - a.y * b.x;
}

FUNCTION real length2(real2 a) {
    return sqrt(dot2(a, a));
}

// A quarter turn counter-clockwise.
FUNCTION real2 perpendicular(real2 a) {
    return makeReal2(-a.y, a.x);
}

// The complex product: a rotation, when heading is a unit vector.
FUNCTION real2 rotate2(real2 a, real2 heading) {
    return makeReal2(a.x * heading.x - a.y * heading.y, a.x * heading.y + a.y * heading.x);
}

// The product with the complex conjugate: undoes a rotation.
FUNCTION real2 unrotate2(real2 a, real2 heading) {
    return makeReal2(a.x * heading.x + a.y * heading.y, a.y * heading.x - a.x * heading.y);
}

FUNCTION real2 toward(real2 from, real2 to, real fraction) {
    return from + (to - from) * fraction;
}

// Unlike fmin and fmax, these compile to one instruction everywhere.
FUNCTION real minReal(real a, real b) {
    return a < b ? a : b;
}

FUNCTION real maxReal(real a, real b) {
    return a > b ? a : b;
}

// The same, in double whatever the precision.
FUNCTION double minDouble(double a, double b) {
    return a < b ? a : b;
}

FUNCTION double maxDouble(double a, double b) {
    return a > b ? a : b;
}

FUNCTION double dotDouble(double2 a, double2 b) {
    return a.x * b.x + a.y * b.y;
}

FUNCTION double crossDouble(double2 a, double2 b) {
    return a.x * b.y - a.y * b.x;
}

FUNCTION double lengthDouble(double2 a) {
    return sqrt(dotDouble(a, a));
}

FUNCTION double2 rotateDouble(double2 a, double2 heading) {
    return makeDouble2(a.x * heading.x - a.y * heading.y, a.x * heading.y + a.y * heading.x);
}

FUNCTION double2 unrotateDouble(double2 a, double2 heading) {
    return makeDouble2(a.x * heading.x + a.y * heading.y, a.y * heading.x - a.x * heading.y);
}
