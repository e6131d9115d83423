// VPP-ART as a careful programmer would write it from the paper: recursive, a vector in each leaf,
// single precision, and the dimension known at compile time.
#include "peer.hpp"

#include <cmath>
#include <limits>
#include <memory>
#include <utility>
#include <vector>

namespace {

constexpr int fanout = 3;
constexpr int leaf_capacity = 10;

template <int Dims>
class VpTree {
public:
    explicit VpTree(std::size_t) {}

    float nearest(const Point<Dims> &query, float) const {
        float least = std::numeric_limits<float>::max();
        search(root_, query, least);
        return least;
    }

    void insert(const Point<Dims> &test) {
        Node *node = &root_;
        while (node->children) {
            const float distance = std::sqrt(squared_distance(test, node->vantage));
            int child = 0;
            while (child < fanout - 1 && distance > node->boundaries[child]) {
                ++child;
            }
            node = &node->children[child];
        }
        node->tests.push_back(test);
        if (node->tests.size() > leaf_capacity) {
            promote(*node);
        }
    }

private:
    struct Node {
        std::unique_ptr<Node[]> children; // null in a leaf
        Point<Dims> vantage;
        std::array<float, fanout - 1> boundaries;
        float margin;
        std::vector<Point<Dims>> tests;
    };

    static float squared_distance(const Point<Dims> &a, const Point<Dims> &b) {
        float sum = 0;
        for (int axis = 0; axis < Dims; ++axis) {
            sum += (a[axis] - b[axis]) * (a[axis] - b[axis]);
        }
        return sum;
    }

    static void search(const Node &node, const Point<Dims> &query, float &least) {
        if (!node.children) {
            for (const Point<Dims> &test : node.tests) {
                least = std::min(least, squared_distance(query, test));
            }
            return;
        }
        const float distance = std::sqrt(squared_distance(query, node.vantage));
        for (int child = 0; child < fanout - 1; ++child) {
            if ((child == 0 || distance > node.boundaries[child - 1] - node.margin) &&
                distance <= node.boundaries[child] + node.margin) {
                search(node.children[child], query, least);
            }
        }
        if (distance > node.boundaries.back()) {
            search(node.children[fanout - 1], query, least);
        }
    }

    void promote(Node &node) {
        const std::vector<Point<Dims>> tests = std::exchange(node.tests, {});
        node.vantage = tests[static_cast<int>(random_.unit() * leaf_capacity)];
        std::array<std::pair<float, int>, leaf_capacity + 1> sorted;
        for (int at = 0; at <= leaf_capacity; ++at) {
            sorted[at] = {std::sqrt(squared_distance(tests[at], node.vantage)), at};
        }
        std::sort(sorted.begin(), sorted.end());

        constexpr int share = (leaf_capacity + 1) / fanout;
        node.margin = 0;
        for (int gap = 1; gap < fanout; ++gap) {
            const float below = sorted[gap * share - 1].first, above = sorted[gap * share].first;
            node.boundaries[gap - 1] = (below + above) / 2;
            node.margin = std::max(node.margin, (above - below) / 2);
        }
        node.children = std::make_unique<Node[]>(fanout);
        for (int rank = 0; rank <= leaf_capacity; ++rank) {
            auto &leaf = node.children[std::min(rank / share, fanout - 1)].tests;
            leaf.reserve(leaf_capacity + 1);
            leaf.push_back(tests[sorted[rank].second]);
        }
    }

    Node root_{};
    Random random_{~0ull};
};

} // namespace

extern "C" {

Peer *peer_textbook(std::size_t dims, std::size_t tests, std::uint64_t seed) {
    return make_peer<VpTree, 4, 6, 7, 8, 9, 11, 16, 17, 24, 33, 40, 48, 56, 64>(dims, tests, seed);
}

void peer_next(Peer *peer, double *test) {
    peer->next(test);
}

void peer_free(Peer *peer) {
    delete peer;
}
}
