#include "formats/fat12/fat-chain.h"

FatChain fat_chain_new(void)
{
    return (FatChain){.clusters = g_array_new(FALSE, FALSE, sizeof(uint32_t))};
}

void fat_chain_clear(FatChain *chain)
{
    g_clear_pointer(&chain->clusters, g_array_unref);
}

uint32_t fat_chain_at(const FatChain *chain, uint32_t index)
{
    return g_array_index(chain->clusters, uint32_t, index);
}

uint32_t fat_chain_last(const FatChain *chain)
{
    return fat_chain_at(chain, chain->clusters->len - 1);
}

static FatChainEnd add_clusters(FatChain *chain, const FatVolume *volume, const FatLink *links,
                                uint32_t cluster, uint32_t length)
{
    bool is_visited[FAT_MAX_CLUSTERS] = {false};
    while (fat_is_cluster(volume, cluster)) {
        if (chain->clusters->len == length)
            return FAT_CHAIN_LONG;
        if (is_visited[cluster])
            return FAT_CHAIN_LOOP;
        is_visited[cluster] = true;
        g_array_append_val(chain->clusters, cluster);

        const FatLink link = links[cluster];
        const bool is_complete = chain->clusters->len == length;
        if (!link.is_sound)
            return is_complete ? FAT_CHAIN_WHOLE : FAT_CHAIN_LOST;
        chain->is_mended |= link.is_mended;
        if (link.next >= FAT_CHAIN_END)
            return is_complete || length == FAT_ANY_LENGTH ? FAT_CHAIN_WHOLE : FAT_CHAIN_SHORT;
        cluster = link.next;
    }
    return FAT_CHAIN_BAD_LINK;
}

static FatChain walk(const FatVolume *volume, const FatLink *links, uint32_t first, uint32_t length)
{
    FatChain chain = fat_chain_new();
    chain.end = length ? add_clusters(&chain, volume, links, first, length) : FAT_CHAIN_WHOLE;
    chain.sure = chain.clusters->len;

    /* The FAT does not bear out that the last cluster is in use. */
    if (chain.end == FAT_CHAIN_BAD_LINK && chain.sure)
        chain.sure--;
    return chain;
}

static uint32_t count_shared(const FatChain *a, const FatChain *b)
{
    uint32_t count = 0;
    while (count < MIN(a->clusters->len, b->clusters->len) &&
           fat_chain_at(a, count) == fat_chain_at(b, count))
        count++;
    return count;
}

FatChain fat_chain_follow(const FatVolume *volume, const FatTable *table, uint32_t first,
                          uint32_t length)
{
    FatChain chain = walk(volume, table->best, first, length);
    for (uint32_t copy = 0; copy < volume->layout.copies; copy++) {
        g_auto(FatChain) other = walk(volume, table->copies[copy], first, length);
        if (other.end != FAT_CHAIN_WHOLE)
            continue;
        if (chain.end == FAT_CHAIN_WHOLE) {
            const uint32_t shared = count_shared(&chain, &other);
            chain.sure = MIN(chain.sure, shared);
        } else {
            const FatChain failed = chain;
            chain = other;
            other = failed;
        }
    }
    return chain;
}
