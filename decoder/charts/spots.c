#include "charts/geometry.h"

typedef float Floats __attribute__((vector_size(FLX_SPOT_BATCH * sizeof(float))));
typedef int32_t Mask __attribute__((vector_size(FLX_SPOT_BATCH * sizeof(int32_t))));

static inline Floats all(double value)
{
    return (Floats){0} + (float)value;
}

static inline Floats pick(Mask mask, Floats yes, Floats no)
{
    return (Floats)(((Mask)yes & mask) | ((Mask)no & ~mask));
}

/* The share of a turn, clockwise from straight up. The polynomial is Abramowitz and Stegun's
 * 4.4.47, good to 1e-5 radians. */
static inline Floats turn_of(Floats x, Floats y)
{
    const Floats across = pick(x < 0, -x, x);
    const Floats up = pick(y < 0, -y, y);
    const Mask flat = across > up;
    const Floats t = pick(flat, up, across) / (pick(flat, across, up) + 1e-9F);
    const Floats s = t * t;
    Floats turn =
        0.999866F + s * (-0.3302995F + s * (0.180141F + s * (-0.085133F + s * 0.0208351F)));
    turn *= t * (float)(0.5 / G_PI);
    turn = pick(flat, 0.25F - turn, turn);
    turn = pick(y > 0, 0.5F - turn, turn);
    return pick(x < 0, 1 - turn, turn);
}

/* `x` and `y` are from the panel's middle. */
static inline void round_spots(const FlxGeometry *geometry, Floats x, Floats y, FlxSpot *spots)
{
    const Floats straight = all(geometry->straight);
    const Floats run = pick(x > straight, straight, pick(x < -straight, -straight, x));
    const Floats bent = x - run;
    Floats radius = bent * bent + y * y;
    for (int i = 0; i < FLX_SPOT_BATCH; i++)
        radius[i] = sqrtf(radius[i]);
    Floats along = turn_of(bent, y);
    Floats depth = (all(geometry->radius) - radius) / all(geometry->pitch);
    Floats length = radius * (float)(2 * G_PI);
    if (geometry->shape == FLX_SHAPE_SPIRAL)
        depth -= along;
    if (geometry->straight > 0) {
        const Floats bends = all(flx_geometry_bends(geometry));
        const Floats whole = bends + 4 * straight;
        const Floats runs = pick(y > 0, 2 * straight - run, pick(x < 0, 4 * straight + run, run));
        along = (pick((bent == 0) & (y <= 0) & (x < 0), all(1), along) * bends + runs) / whole;
        length = pick(bent == 0, whole, whole * length / bends);
    }
    const Floats pixel = 1 / (length + 1e-3F);
    for (int i = 0; i < FLX_SPOT_BATCH; i++)
        spots[i] = (FlxSpot){depth[i], along[i], pixel[i]};
}

void flx_geometry_spots(const FlxGeometry *geometry, uint32_t panel, FlxPoint first, float step,
                        size_t batches, FlxSpot *spots)
{
    const FlxRect box = geometry->panels[panel];
    if (!geometry->round) {
        const float depth = (float)((first.y - box.y) / geometry->pitch);
        const float along = (float)((first.x - box.x) / box.width);
        const float stride = step / (float)box.width;
        for (int i = 0; i < (int)batches * FLX_SPOT_BATCH; i++)
            spots[i] = (FlxSpot){depth, along + (float)i * stride, 1 / (float)box.width};
        return;
    }
    Floats x = all(first.x - box.x - box.width / 2) + (Floats){0, 1, 2, 3} * step;
    const Floats y = all(first.y - box.y - box.height / 2);
    for (size_t i = 0; i < batches; i++, x += FLX_SPOT_BATCH * step)
        round_spots(geometry, x, y, spots + i * FLX_SPOT_BATCH);
}
