// A red-black tree, with Okasaki's insertion and Kahrs's deletion. The choice of mutants and
// properties, their names and the 58 tasks are ETNA's.
#include <climits>
#include <memory>

#include "etna.hpp"
#include "search_tree.hpp"

namespace {

using namespace search_tree;
using etna::mutant;
enum {
    insert_1 = 1,
    insert_2,
    insert_3,
    delete_4,
    delete_5,
    miscolor_insert,
    miscolor_delete,
    miscolor_balLeft,
    miscolor_balRight,
    miscolor_join_1,
    miscolor_join_2,
    no_balance_insert_1,
    no_balance_insert_2,
    swap_cd,
    swap_bc
};

struct Node;
using Tree = std::shared_ptr<const Node>;
enum Colour { black, red };

struct Node {
    Colour colour;
    Tree left;
    int key;
    bool value;
    Tree right;
};

Tree node(Colour colour, Tree left, int key, bool value, Tree right) {
    return std::make_shared<Node>(Node{colour, std::move(left), key, value, std::move(right)});
}

// The entry at the top of `t`, over other subtrees.
Tree over(Colour colour, const Tree &t, Tree left, Tree right) {
    return node(colour, std::move(left), t->key, t->value, std::move(right));
}

bool is(Colour colour, const Tree &t) {
    return t && t->colour == colour;
}

Tree painted(Colour colour, const Tree &t) {
    return !t || t->colour == colour ? t : over(colour, t, t->left, t->right);
}

Tree reddened(const Tree &t) {
    return is(black, t) ? painted(red, t) : throw etna::Broken();
}

// Like `over`, but a black node above two reds in a row becomes a red one above two blacks.
Tree balanced(Colour colour, const Tree &t, const Tree &l, const Tree &r, int fault = mutant) {
    if (colour == black && is(red, l) && is(red, l->left)) {
        return over(red, l, painted(black, l->left),
                    fault == swap_cd ? over(black, t, r, l->right) : over(black, t, l->right, r));
    }
    if (colour == black && is(red, l) && is(red, l->right)) {
        const Tree &m = l->right;
        return over(red, m, over(black, l, l->left, m->left), over(black, t, m->right, r));
    }
    if (colour == black && is(red, r) && is(red, r->left)) {
        const Tree &m = r->left;
        const bool swaps = fault == swap_bc;
        return over(red, m, over(black, t, l, swaps ? m->right : m->left),
                    over(black, r, swaps ? m->left : m->right, r->right));
    }
    if (colour == black && is(red, r) && is(red, r->right)) {
        return over(red, r, over(black, t, l, r->left), painted(black, r->right));
    }
    return over(colour, t, l, r);
}

Tree insert_within(const Tree &t, int key, bool value, int fault) {
    if (!t || fault == insert_1) {
        return node(fault == miscolor_insert ? black : red, {}, key, value, {});
    }
    if (key < t->key) {
        const Tree left = insert_within(t->left, key, value, fault);
        return fault == no_balance_insert_1 ? over(t->colour, t, left, t->right)
                                            : balanced(t->colour, t, left, t->right, fault);
    }
    if (key > t->key && fault != insert_2) {
        const Tree right = insert_within(t->right, key, value, fault);
        return fault == no_balance_insert_2 ? over(t->colour, t, t->left, painted(black, right))
                                            : balanced(t->colour, t, t->left, right, fault);
    }
    return fault == insert_3 ? t : node(t->colour, t->left, t->key, value, t->right);
}

Tree insert(const Tree &t, int key, bool value, int fault = mutant) {
    return painted(black, insert_within(t, key, value, fault));
}

// Like `over`, where `l` is one black node short.
Tree mended_left(const Tree &t, const Tree &l, const Tree &r) {
    if (is(red, l)) {
        return over(red, t, painted(black, l), r);
    }
    if (is(black, r)) {
        return balanced(black, t, l, painted(red, r));
    }
    const Tree m = r && is(black, r->left) ? r->left : throw etna::Broken();
    const Tree far = mutant == miscolor_balLeft ? r->right : reddened(r->right);
    return over(red, m, over(black, t, l, m->left), balanced(black, r, m->right, far));
}

Tree mended_right(const Tree &t, const Tree &l, const Tree &r) {
    if (is(red, r)) {
        return over(red, t, l, painted(black, r));
    }
    if (is(black, l)) {
        return balanced(black, t, painted(red, l), r);
    }
    const Tree m = l && is(black, l->right) ? l->right : throw etna::Broken();
    const Tree far = mutant == miscolor_balRight ? l->left : reddened(l->left);
    return over(red, m, balanced(black, l, far, m->left), over(black, t, m->right, r));
}

Tree join(const Tree &a, const Tree &b) {
    if (!a || !b) {
        return a ? a : b;
    }
    if (a->colour != b->colour) {
        return is(red, b) ? over(red, b, join(a, b->left), b->right)
                          : over(red, a, a->left, join(a->right, b));
    }
    const Tree m = join(a->right, b->left);
    if (is(red, m)) {
        const bool errs = mutant == (is(red, a) ? miscolor_join_1 : miscolor_join_2);
        const Colour colour = is(red, a) != errs ? red : black;
        return over(red, m, over(colour, a, a->left, m->left), over(colour, b, m->right, b->right));
    }
    const Tree right = over(b->colour, b, m, b->right);
    return is(red, a) ? over(red, a, a->left, right) : mended_left(a, a->left, right);
}

Tree erase_within(const Tree &t, int key) {
    if (!t || key == t->key) {
        return t ? join(t->left, t->right) : t;
    }
    const bool goes_left = (key < t->key) != (mutant == delete_5);
    const Tree rest = erase_within(goes_left ? t->left : t->right, key);
    if (mutant == delete_4) {
        return rest;
    }
    if (goes_left) {
        return is(black, t->left) ? mended_left(t, rest, t->right) : over(red, t, rest, t->right);
    }
    return is(black, t->right) ? mended_right(t, t->left, rest) : over(red, t, t->left, rest);
}

Tree erase(const Tree &t, int key) {
    const Tree rest = erase_within(t, key);
    return mutant == miscolor_delete ? rest : painted(black, rest);
}

// The black nodes on each path, or -1 if paths differ, keys are out of order or red is under red.
int black_height(const Tree &t, Colour parent, long long low, long long high) {
    if (!t) {
        return 0;
    }
    if (t->key <= low || t->key >= high || (parent == red && is(red, t))) {
        return -1;
    }
    const int left = black_height(t->left, t->colour, low, t->key);
    const bool agree = left >= 0 && left == black_height(t->right, t->colour, t->key, high);
    return agree ? left + is(black, t) : -1;
}

// The root must be black.
bool is_red_black(const Tree &t) {
    return black_height(t, red, LLONG_MIN, LLONG_MAX) >= 0;
}

Tree built(const Entries &list) {
    Tree t;
    for (const auto &[key, value] : list) {
        t = insert(t, key, value, 0);
    }
    return t;
}

struct Rbt {
    using Value = Tree;

    static bool valid(const Tree &t) { return is_red_black(t); }
    static int size(const Tree &t) { return static_cast<int>(entries(t).size()); }

    static vppart::drawn::Input<Tree> for_vppart(etna::Kind kind, const std::string &name) {
        using namespace vppart;
        const auto key = etna::number_for_vppart("key");
        const auto value = boolean("value");
        if (kind == etna::constructed) {
            return drawn::vector(name, drawn::object<Entry>("entry", key, value)).map(built);
        }
        return drawn::recursive(name, choice("empty", {Tree()}), [&](const auto &subtree) {
            const auto colour = choice("colour", {black, red});
            return drawn::tuple("node", colour, subtree, key, value, subtree).map([](auto parts) {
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
        const auto colour = gen::element(black, red);
        const auto subtree =
            gen::scale(0.5, gen::lazy([] { return for_rapidcheck(etna::type_based); }));
        const auto empty = gen::just(Tree());
        const auto any = gen::oneOf(empty, gen::apply(node, colour, subtree, key, value, subtree));
        return gen::withSize([=](int size) { return size > 1 ? any : empty; });
    }
};

template <class Holds>
etna::Search of(Holds holds) {
    return etna::property<Rbt>(+holds);
}

} // namespace

int main(int argc, char **argv) {
    using T = const Tree &;
    const etna::Properties properties = {
        {"InsertValid", of([](T t, int k, bool v) { return is_red_black(insert(t, k, v)); })},
        {"DeleteValid", of([](T t, int k) { return is_red_black(erase(t, k)); })},
        {"InsertPost", of([](T t, int k, int j, bool v) {
             return find(insert(t, k, v), j) == (k == j ? v : find(t, j));
         })},
        {"DeletePost", of([](T t, int k, int j) {
             return find(erase(t, k), j) == (k == j ? std::nullopt : find(t, j));
         })},
        {"InsertModel", of([](T t, int k, bool v) {
             return is_as_model(insert(t, k, v), t, [&](auto &model) { model[k] = v; });
         })},
        {"DeleteModel", of([](T t, int k) {
             return is_as_model(erase(t, k), t, [&](auto &model) { model.erase(k); });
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
        {"DeleteInsert", of([](T t, int k, int j, bool v) {
             const Tree first = erase(t, k);
             return same_entries(erase(insert(t, j, v), k), k == j ? first : insert(first, j, v));
         })},
        {"DeleteDelete", of([](T t, int k, int j) {
             return same_entries(erase(erase(t, j), k), erase(erase(t, k), j));
         })},
    };
    const char *const all = "InsertValid DeleteValid InsertPost DeletePost InsertModel DeleteModel "
                            "InsertInsert InsertDelete DeleteInsert DeleteDelete";
    const std::vector<etna::Mutant> mutants = {
        {insert_1, "insert_1", "InsertPost InsertModel InsertInsert DeleteInsert"},
        {insert_2, "insert_2", "InsertPost InsertModel InsertInsert InsertDelete DeleteInsert"},
        {insert_3, "insert_3", "InsertPost InsertModel InsertInsert InsertDelete"},
        {delete_4, "delete_4", "DeletePost DeleteModel InsertDelete DeleteInsert DeleteDelete"},
        {delete_5, "delete_5", "DeletePost DeleteModel DeleteInsert DeleteDelete"},
        {miscolor_insert, "miscolor_insert", "InsertValid DeleteInsert"},
        {miscolor_delete, "miscolor_delete", "DeleteValid"},
        {miscolor_balLeft, "miscolor_balLeft", "DeleteValid DeleteDelete"},
        {miscolor_balRight, "miscolor_balRight", "DeleteValid DeleteDelete"},
        {miscolor_join_1, "miscolor_join_1", "DeleteValid"},
        {miscolor_join_2, "miscolor_join_2", "DeleteValid DeleteDelete"},
        {no_balance_insert_1, "no_balance_insert_1", "InsertValid InsertDelete DeleteInsert"},
        {no_balance_insert_2, "no_balance_insert_2", "InsertValid InsertDelete DeleteInsert"},
        {swap_cd, "swap_cd", all},
        {swap_bc, "swap_bc", all},
    };
    return etna::run<Rbt>(argc, argv, properties, mutants);
}
