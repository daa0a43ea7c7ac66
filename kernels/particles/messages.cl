// Packs the rows of any fields side by side as doubles, and unpacks them. Reference: MessageKernels.java.

// A message has messageWidth doubles for each chosen slot. One launch moves up to four fields, whose values follow
// each other from messageColumn on. A field's shape is its width times TYPES plus its type, and 0 if there is none.
#define MESSAGE_PARAMETERS \
    int messageColumn, int messageWidth, int shape0, int shape1, int shape2, int shape3, GLOBAL const int *slots

// Both return where the next field's values lie in the message.
FUNCTION GLOBAL double* packRow(GLOBAL double* values, int shape, GLOBAL const word* source, int slot) {
    int type = shape % TYPES;
    int width = shape / TYPES;
    for (int part = 0; part < width; part++) {
        size_t from = (size_t)slot * width + part;
        values[part] = type == TYPE_INT    ? (double)((GLOBAL const int*)source)[from]
                       : type == TYPE_REAL ? (double)((GLOBAL const real*)source)[from]
                                           : ((GLOBAL const double*)source)[from];
    }
    return values + width;
}

FUNCTION GLOBAL const double* unpackRow(GLOBAL const double* values, int shape, GLOBAL word* target, int slot) {
    int type = shape % TYPES;
    int width = shape / TYPES;
    for (int part = 0; part < width; part++) {
        size_t to = (size_t)slot * width + part;
        if (type == TYPE_INT) ((GLOBAL int*)target)[to] = (int)values[part];
        if (type == TYPE_REAL) ((GLOBAL real*)target)[to] = (real)values[part];
        if (type == TYPE_DOUBLE) ((GLOBAL double*)target)[to] = values[part];
    }
    return values + width;
}

KERNEL packRows(
    int items,
    MESSAGE_PARAMETERS,
    GLOBAL const word* field0,
    GLOBAL const word* field1,
    GLOBAL const word* field2,
    GLOBAL const word* field3,
    GLOBAL double* message) {
    int row = ITEM;
    if (row >= items) return;
    GLOBAL double* values = message + (size_t)row * messageWidth + messageColumn;
    values = packRow(values, shape0, field0, slots[row]);
    values = packRow(values, shape1, field1, slots[row]);
    values = packRow(values, shape2, field2, slots[row]);
    packRow(values, shape3, field3, slots[row]);
}

KERNEL unpackRows(
    int items,
    MESSAGE_PARAMETERS,
    GLOBAL const double* message,
    GLOBAL word* field0,
    GLOBAL word* field1,
    GLOBAL word* field2,
    GLOBAL word* field3) {
    int row = ITEM;
    if (row >= items) return;
    GLOBAL const double* values = message + (size_t)row * messageWidth + messageColumn;
    values = unpackRow(values, shape0, field0, slots[row]);
    values = unpackRow(values, shape1, field1, slots[row]);
    values = unpackRow(values, shape2, field2, slots[row]);
    unpackRow(values, shape3, field3, slots[row]);
}
