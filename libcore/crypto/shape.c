/* The sizes that follow from a group's shape. */
#include "crypto/shape.h"

size_t shape_slots(const struct shape *shape)
{
    size_t slots = 1;
    for (size_t i = 0; i < shape->dimensions; i++)
        slots *= shape->sides[i];
    return slots;
}

size_t shape_query_length(const struct shape *shape)
{
    size_t length = 0;
    for (size_t i = 0; i < shape->dimensions; i++)
        length += shape->sides[i];
    return length;
}

size_t shape_match_length(const struct shape *shape)
{
    size_t length = 0;
    for (size_t i = 0; i < shape->dimensions; i++)
        length += shape_slots(shape) / shape->sides[i];
    return length;
}

size_t shape_response_length(const struct shape *shape)
{
    return ((size_t)1 << shape->dimensions) / 2;
}
