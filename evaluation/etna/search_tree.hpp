// Reads any tree whose nodes have a `key`, a `value`, and the pointers `left` and `right`.
#pragma once

#include <map>
#include <optional>
#include <vector>

namespace search_tree {

using Entry = std::pair<int, bool>;
using Entries = std::vector<Entry>;

template <class Tree>
std::optional<bool> find(const Tree &t, int key) {
    if (!t) {
        return std::nullopt;
    }
    return key == t->key ? t->value : find(key < t->key ? t->left : t->right, key);
}

template <class Tree>
Entries entries(const Tree &t, Entries before = {}) {
    if (!t) {
        return before;
    }
    before = entries(t->left, std::move(before));
    before.emplace_back(t->key, t->value);
    return entries(t->right, std::move(before));
}

template <class Tree>
bool same_entries(const Tree &a, const Tree &b) {
    return entries(a) == entries(b);
}

// Whether `t` has the entries of `before`, as `change` leaves them in a std::map.
template <class Tree, class Change>
bool is_as_model(const Tree &t, const Tree &before, Change change) {
    const Entries old = entries(before);
    std::map<int, bool> model(old.begin(), old.end());
    change(model);
    return entries(t) == Entries(model.begin(), model.end());
}

} // namespace search_tree
