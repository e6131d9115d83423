// RapidXml, from Debian's librapidxml-dev. Nothing was tuned on it.
#include <rapidxml/rapidxml.hpp>
#include <string>

constexpr const char *GOALS[] = {
    "an element", "an attribute", "two attributes", "a child",   "text",
    "a comment",  "CDATA",        "a declaration",  "a DOCTYPE", "an entity in text"};

unsigned look(const rapidxml::xml_node<> &node, int depth) {
    using namespace rapidxml;
    const node_type type = node.type();
    const auto *attribute = node.first_attribute();
    const bool is_text = type == node_data && depth > 1;
    unsigned goals = (type == node_element) | (attribute != nullptr) << 1 |
                     (attribute && attribute->next_attribute()) << 2 |
                     (type == node_element && depth > 1) << 3 | is_text << 4 |
                     (type == node_comment) << 5 | (type == node_cdata) << 6 |
                     (type == node_declaration) << 7 | (type == node_doctype) << 8 |
                     (is_text && node.value()[0] == '<') << 9;
    for (const auto *child = node.first_node(); child; child = child->next_sibling()) {
        goals |= look(*child, depth + 1);
    }
    return goals;
}

unsigned reached(std::string text) {
    rapidxml::xml_document<> document;
    try {
        document.parse<rapidxml::parse_full>(text.data());
    } catch (const rapidxml::parse_error &) {
        return 0;
    }
    return look(document, 0);
}

#include "reach.hpp"
