// FSCS-ART on nanoflann's dynamic k-d tree: single precision, the dimension known at compile time,
// and as few subtrees as the number of tests allows.
#include "peer.hpp"

// nanoflann 1.4 copies an empty subtree's bounding box before anything has set it.
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wuninitialized"
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"
#include <nanoflann.hpp>
#pragma GCC diagnostic pop

#include <limits>
#include <type_traits>
#include <vector>

namespace {

template <int Dims>
struct Cloud {
    std::vector<Point<Dims>> points;

    std::size_t kdtree_get_point_count() const { return points.size(); }
    float kdtree_get_pt(std::size_t point, std::size_t axis) const { return points[point][axis]; }
    template <class Box>
    bool kdtree_get_bbox(Box &) const {
        return false;
    }
};

// Keeps only the least distance, and ends a search that has fallen to `floor`.
struct Nearest {
    using DistanceType = float;
    using IndexType = std::uint32_t;

    float floor;
    float least = std::numeric_limits<float>::max();

    bool addPoint(float distance, std::uint32_t) {
        least = std::min(least, distance);
        return least > floor;
    }
    float worstDist() const { return least > floor ? least : 0; }
    bool full() const { return true; }
};

template <int Dims, bool Pruned>
class KdTree {
public:
    explicit KdTree(std::size_t tests) : tree_(Dims, cloud_, {leaf_size}, tests) {
        cloud_.points.reserve(tests);
    }

    float nearest(const Point<Dims> &query, float to_beat) const {
        Nearest nearest{Pruned ? to_beat : -1};
        // The largest subtree first, where nanoflann would start with the smallest.
        const auto &subtrees = tree_.getAllIndices();
        for (auto subtree = subtrees.rbegin(); subtree != subtrees.rend(); ++subtree) {
            if (nearest.least > nearest.floor) {
                subtree->findNeighbors(nearest, query.data(), {});
            }
        }
        return nearest.least;
    }

    void insert(const Point<Dims> &test) {
        const auto number = static_cast<std::uint32_t>(cloud_.points.size());
        cloud_.points.push_back(test);
        tree_.addPoints(number, number);
    }

private:
    static constexpr std::size_t leaf_size = 32;
    using Metric = std::conditional_t<Dims <= 10, nanoflann::L2_Simple_Adaptor<float, Cloud<Dims>>,
                                      nanoflann::L2_Adaptor<float, Cloud<Dims>>>;

    Cloud<Dims> cloud_;
    nanoflann::KDTreeSingleIndexDynamicAdaptor<Metric, Cloud<Dims>, Dims> tree_;
};

template <int Dims>
using WholeSearch = KdTree<Dims, false>;
template <int Dims>
using PrunedSearch = KdTree<Dims, true>;

} // namespace

extern "C" {

Peer *peer_nanoflann(std::size_t dims, std::size_t tests, std::uint64_t seed) {
    return make_peer<WholeSearch>(dims, tests, seed);
}

Peer *peer_nanoflann_pruned(std::size_t dims, std::size_t tests, std::uint64_t seed) {
    return make_peer<PrunedSearch>(dims, tests, seed);
}
}
