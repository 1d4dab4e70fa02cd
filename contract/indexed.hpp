#pragma once

#include <functional>
#include <initializer_list>
#include <map>
#include <ranges>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace pinproof {

/// A list whose items can also be looked up by a key, without a scan. An item may be modified in place, except for its
/// key. To sort or remove items, use `update`: an algorithm that moves items through `begin` leaves the index wrong.
template <typename Item, auto KeyOf>
class Indexed {
 public:
  using value_type = Item;

  Indexed() = default;
  Indexed(std::initializer_list<Item> items) : Indexed(std::vector<Item>(items)) {}
  Indexed(std::vector<Item> items) {
    for (auto& item : items) push_back(std::move(item));
  }

  /// The first item with that key, or null.
  const Item* find(std::string_view key) const {
    const auto& positions = positions_of(key);
    return positions.empty() ? nullptr : &items_[positions.front()];
  }
  Item* find(std::string_view key) { return const_cast<Item*>(std::as_const(*this).find(key)); }

  /// A view of pointers, which allocates nothing.
  auto find_all(std::string_view key) const {
    return std::views::transform(positions_of(key), [this](std::size_t position) { return &items_[position]; });
  }

  std::size_t position_of(const Item& item) const { return &item - data(); }

  Item& push_back(Item item) {
    positions_[std::invoke(KeyOf, item)].push_back(items_.size());
    return items_.emplace_back(std::move(item));
  }

  /// Use this to change an item's key.
  void replace(Item& old, Item item) {
    std::erase(positions_[std::invoke(KeyOf, old)], position_of(old));
    positions_[std::invoke(KeyOf, item)].push_back(position_of(old));
    old = std::move(item);
  }

  /// Passes the items to `modify` as a std::vector, and then rebuilds the index.
  void update(auto modify) {
    modify(items_);
    *this = Indexed(std::move(items_));
  }

  operator const std::vector<Item>&() const { return items_; }
  auto begin() const { return items_.begin(); }
  auto end() const { return items_.end(); }
  auto begin() { return items_.begin(); }
  auto end() { return items_.end(); }
  const Item* data() const { return items_.data(); }
  std::size_t size() const { return items_.size(); }
  bool empty() const { return items_.empty(); }
  const Item& front() const { return items_.front(); }
  const Item& back() const { return items_.back(); }
  const Item& at(std::size_t position) const { return items_.at(position); }
  const Item& operator[](std::size_t position) const { return items_[position]; }
  Item& operator[](std::size_t position) { return items_[position]; }

 private:
  const std::vector<std::size_t>& positions_of(std::string_view key) const {
    static const std::vector<std::size_t> none;
    const auto found = positions_.find(key);
    return found == positions_.end() ? none : found->second;
  }

  std::vector<Item> items_;
  std::map<std::string, std::vector<std::size_t>, std::less<>> positions_;
};

}  // namespace pinproof
