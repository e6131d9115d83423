// A binary search tree. The choice of mutants and properties is that of Hughes's "How to Specify
// It!", and their names and the 53 tasks are ETNA's. Here UnionPost needs both trees to be valid,
// where ETNA's needs only the first.
#include <climits>
#include <memory>

#include "etna.hpp"
#include "search_tree.hpp"

namespace {

using namespace search_tree;
using etna::mutant;
enum { insert_1 = 1, insert_2, insert_3, delete_4, delete_5, union_6, union_7, union_8 };

struct Node;
using Tree = std::shared_ptr<const Node>;

struct Node {
    Tree left;
    int key;
    bool value;
    Tree right;
};

Tree node(Tree left, int key, bool value, Tree right) {
    return std::make_shared<Node>(Node{std::move(left), key, value, std::move(right)});
}

// The entry at the top of `t`, over other subtrees.
Tree over(const Tree &t, Tree left, Tree right) {
    return node(std::move(left), t->key, t->value, std::move(right));
}

Tree insert(const Tree &t, int key, bool value, int fault = mutant) {
    if (!t || fault == insert_1) {
        return node({}, key, value, {});
    }
    if (key < t->key) {
        return over(t, insert(t->left, key, value, fault), t->right);
    }
    if (key > t->key && fault != insert_2) {
        return over(t, t->left, insert(t->right, key, value, fault));
    }
    return fault == insert_3 ? t : node(t->left, t->key, value, t->right);
}

Tree join(const Tree &a, const Tree &b) {
    return !a ? b : !b ? a : over(a, a->left, over(b, join(a->right, b->left), b->right));
}

Tree erase(const Tree &t, int key) {
    if (!t || key == t->key) {
        return t ? join(t->left, t->right) : t;
    }
    const bool goes_left = (key < t->key) != (mutant == delete_5);
    const Tree rest = erase(goes_left ? t->left : t->right, key);
    if (mutant == delete_4) {
        return rest;
    }
    return goes_left ? over(t, rest, t->right) : over(t, t->left, rest);
}

Tree below(const Tree &t, int key) {
    return !t ? t : t->key < key ? over(t, t->left, below(t->right, key)) : below(t->left, key);
}

Tree above(const Tree &t, int key) {
    return !t ? t : t->key > key ? over(t, above(t->left, key), t->right) : above(t->right, key);
}

// Where both have a key, the value is that of `a`.
Tree unite(const Tree &a, const Tree &b) {
    if (!a || !b) {
        return a ? a : b;
    }
    if (mutant < union_6) {
        return over(a, unite(a->left, below(b, a->key)), unite(a->right, above(b, a->key)));
    }
    if (mutant != union_6 && a->key >= b->key) {
        return a->key > b->key ? unite(b, a)
                               : over(a, unite(a->left, b->left), unite(a->right, b->right));
    }
    if (mutant == union_8) {
        return over(a, unite(a->left, below(b->left, a->key)),
                    unite(a->right, over(b, above(b->left, a->key), b->right)));
    }
    return over(a, a->left, over(b, unite(a->right, b->left), b->right));
}

bool is_ordered(const Tree &t, long long low = LLONG_MIN, long long high = LLONG_MAX) {
    return !t || (low < t->key && t->key < high && is_ordered(t->left, low, t->key) &&
                  is_ordered(t->right, t->key, high));
}

bool same_shape(const Tree &a, const Tree &b) {
    return !a || !b ? a == b
                    : a->key == b->key && a->value == b->value && same_shape(a->left, b->left) &&
                          same_shape(a->right, b->right);
}

Tree built(const Entries &list) {
    Tree t;
    for (const auto &[key, value] : list) {
        t = insert(t, key, value, 0);
    }
    return t;
}

struct Bst {
    using Value = Tree;

    static bool valid(const Tree &t) { return is_ordered(t); }
    static int size(const Tree &t) { return static_cast<int>(entries(t).size()); }

    static vppart::drawn::Input<Tree> for_vppart(etna::Kind kind, const std::string &name) {
        using namespace vppart;
        const auto key = etna::number_for_vppart("key");
        const auto value = boolean("value");
        if (kind == etna::constructed) {
            return drawn::vector(name, drawn::object<Entry>("entry", key, value)).map(built);
        }
        return drawn::recursive(name, choice("empty", {Tree()}), [&](const auto &subtree) {
            return drawn::tuple("node", subtree, key, value, subtree).map([](auto parts) {
                return std::apply(node, parts);
            });
        });
    }

    static rc::Gen<Tree> for_rapidcheck(etna::Kind kind) {
        using namespace rc;
        const auto key = etna::number_for_rapidcheck();
        const auto value = gen::arbitrary<bool>();
        if (kind == etna::constructed) {
            return gen::map(gen::container<Entries>(gen::pair(key, value)), built);
        }
        const auto subtree =
            gen::scale(0.5, gen::lazy([] { return for_rapidcheck(etna::type_based); }));
        const auto empty = gen::just(Tree());
        const auto any = gen::oneOf(empty, gen::apply(node, subtree, key, value, subtree));
        return gen::withSize([=](int size) { return size > 1 ? any : empty; });
    }
};

template <class Holds>
etna::Search of(Holds holds) {
    return etna::property<Bst>(+holds);
}

} // namespace

int main(int argc, char **argv) {
    using T = const Tree &;
    const etna::Properties properties = {
        {"UnionValid", of([](T a, T b) { return is_ordered(unite(a, b)); })},
        {"InsertPost", of([](T t, int k, int j, bool v) {
             return find(insert(t, k, v), j) == (k == j ? v : find(t, j));
         })},
        {"DeletePost", of([](T t, int k, int j) {
             return find(erase(t, k), j) == (k == j ? std::nullopt : find(t, j));
         })},
        {"UnionPost",
         of([](T a, T b, int k) { return find(unite(a, b), k) == find(find(a, k) ? a : b, k); })},
        {"InsertModel", of([](T t, int k, bool v) {
             return is_as_model(insert(t, k, v), t, [&](auto &model) { model[k] = v; });
         })},
        {"DeleteModel", of([](T t, int k) {
             return is_as_model(erase(t, k), t, [&](auto &model) { model.erase(k); });
         })},
        {"UnionModel", of([](T a, T b) {
             const Entries more = entries(b);
             return is_as_model(unite(a, b), a,
                                [&](auto &model) { model.insert(more.begin(), more.end()); });
         })},
        {"InsertInsert", of([](T t, int k, int j, bool v, bool w) {
             const Tree first = insert(t, k, v);
             return same_entries(insert(insert(t, j, w), k, v),
                                 k == j ? first : insert(first, j, w));
         })},
        {"InsertDelete", of([](T t, int k, int j, bool v) {
             const Tree first = insert(t, k, v);
             return same_entries(insert(erase(t, j), k, v), k == j ? first : erase(first, j));
         })},
        {"InsertUnion", of([](T a, T b, int k, bool v) {
             return same_entries(insert(unite(a, b), k, v), unite(insert(a, k, v), b));
         })},
        {"DeleteInsert", of([](T t, int k, int j, bool v) {
             const Tree first = erase(t, k);
             return same_entries(erase(insert(t, j, v), k), k == j ? first : insert(first, j, v));
         })},
        {"DeleteDelete", of([](T t, int k, int j) {
             return same_entries(erase(erase(t, j), k), erase(erase(t, k), j));
         })},
        {"DeleteUnion", of([](T a, T b, int k) {
             return same_entries(erase(unite(a, b), k), unite(erase(a, k), erase(b, k)));
         })},
        {"UnionDeleteInsert", of([](T a, T b, int k, bool v) {
             return same_entries(unite(erase(a, k), insert(b, k, v)), insert(unite(a, b), k, v));
         })},
        {"UnionUnionIdem", of([](T t) { return same_entries(unite(t, t), t); })},
        {"UnionUnionAssoc", of([](T a, T b, T c) {
             return same_shape(unite(unite(a, b), c), unite(a, unite(b, c)));
         })},
    };
    const std::vector<etna::Mutant> mutants = {
        {insert_1, "insert_1",
         "InsertPost InsertModel InsertInsert InsertUnion DeleteInsert UnionDeleteInsert"},
        {insert_2, "insert_2",
         "InsertPost InsertModel InsertInsert InsertDelete InsertUnion DeleteInsert "
         "UnionDeleteInsert"},
        {insert_3, "insert_3",
         "InsertPost InsertModel InsertInsert InsertDelete InsertUnion UnionDeleteInsert"},
        {delete_4, "delete_4",
         "DeletePost DeleteModel InsertDelete DeleteInsert DeleteDelete DeleteUnion "
         "UnionDeleteInsert"},
        {delete_5, "delete_5",
         "DeletePost DeleteModel DeleteInsert DeleteDelete DeleteUnion UnionDeleteInsert"},
        {union_6, "union_6",
         "UnionValid UnionPost UnionModel InsertUnion DeleteUnion UnionDeleteInsert UnionUnionIdem "
         "UnionUnionAssoc"},
        {union_7, "union_7",
         "UnionValid UnionPost UnionModel InsertUnion DeleteUnion UnionDeleteInsert "
         "UnionUnionAssoc"},
        {union_8, "union_8",
         "UnionPost UnionModel InsertUnion DeleteUnion UnionDeleteInsert UnionUnionAssoc"},
    };
    return etna::run<Bst>(argc, argv, properties, mutants);
}
