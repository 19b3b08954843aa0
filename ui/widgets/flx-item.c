#include "flx-item.h"

struct _FlxItem {
    GObject parent_instance;
    void *data;
    GDestroyNotify free_data;
};

G_DEFINE_FINAL_TYPE(FlxItem, flx_item, G_TYPE_OBJECT)

static void flx_item_finalize(GObject *object)
{
    FlxItem *self = FLX_ITEM(object);
    if (self->free_data)
        self->free_data(self->data);
    G_OBJECT_CLASS(flx_item_parent_class)->finalize(object);
}

static void flx_item_class_init(FlxItemClass *klass)
{
    G_OBJECT_CLASS(klass)->finalize = flx_item_finalize;
}

static void flx_item_init(FlxItem *self G_GNUC_UNUSED)
{
}

FlxItem *flx_item_new(void *data, GDestroyNotify free_data)
{
    FlxItem *self = g_object_new(FLX_TYPE_ITEM, NULL);
    self->data = data;
    self->free_data = free_data;
    return self;
}

const void *flx_item_get(const FlxItem *self)
{
    return self->data;
}
