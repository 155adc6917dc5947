#pragma once

// Work on lists of items, such as particles, that lie in a back end's memory.

#include <algorithm>
#include <vector>

#include "backend/memory.hpp"

namespace wraith {

/// Makes room for `count` items, and a few more to come. The first `kept` stay as they are.
template <class Backend, class Item>
void make_room(const Backend& backend, Buffer<Item>& items, Index count, Index kept = 0) {
  if (items.size() >= count) return;
  const Buffer<Item> old = std::exchange(items, {backend, count + count / 8});
  if (kept > 0) backend.download(items.data(), old.data(), kept * Index{sizeof(Item)});
}

/// Calls kernel(index) for each of `count` independent items, on all threads.
template <class Backend, class Kernel>
void for_each_item(const Backend& backend, Index count, const Kernel& kernel) {
  if constexpr (Backend::on_host) {
    constexpr Index batch_size = 2048;
    backend.for_each_batch(divide_up(count, batch_size), Assignment::balanced,
                           [&](Index batch, int) {
                             const Kernel own = kernel;  // so that no store can seem to change it
                             const Index end = std::min(count, (batch + 1) * batch_size);
                             for (Index index = batch * batch_size; index < end; ++index)
                               own(index);
                           });
  } else {
    backend.for_each(count, kernel);
  }
}

template <class Backend, class Item>
void clear_items(const Backend& backend, Item* items, Index count) {
  for_each_item(backend, count, [=] WRAITH_KERNEL(Index i) { items[i] = Item{}; });
}

template <class Backend, class Item>
std::vector<Item> download_items(const Backend& backend, const Item* items, Index count) {
  std::vector<Item> copy(count);
  if (count > 0) backend.download(copy.data(), items, count * Index{sizeof(Item)});
  return copy;
}

template <class Backend, class Item>
void upload_items(const Backend& backend, const std::vector<Item>& items, Item* target) {
  if (!items.empty()) backend.upload(target, items.data(), length(items) * Index{sizeof(Item)});
}

/// Lists the indices that a test holds for, as they come.
template <class Backend, class Test>
struct ListingKernel {
  Test test;
  Index* list;  ///< its length, and then the indices

  WRAITH_KERNEL void operator()(Index index) const {
    if (test(index)) list[1 + Backend::take_next(list[0])] = index;
  }
};

/// The indices below `count` that a test holds for, rising. Only they go to the host.
template <class Backend, class Test>
std::vector<Index> select_items(const Backend& backend, Index count, const Test& test,
                                Buffer<Index>& scratch) {
  make_room(backend, scratch, 1 + count);
  upload_items(backend, {Index{0}}, scratch.data());
  backend.for_each(count, ListingKernel<Backend, Test>{test, scratch.data()});
  std::vector<Index> indices =
      download_items(backend, scratch.data() + 1, download_items(backend, scratch.data(), 1)[0]);
  std::sort(indices.begin(), indices.end());
  return indices;
}

/// Copies some of the items to the host.
template <class Backend, class Item>
std::vector<Item> gather_items(const Backend& backend, const Item* items,
                               std::vector<Index> indices) {
  std::vector<Item> found(indices.size());
  if (indices.empty()) return found;
  const Mirror<Backend> places(backend, indices.data(), length(indices) * Index{sizeof(Index)},
                               true);
  const Mirror<Backend> copy(backend, found.data(), length(found) * Index{sizeof(Item)}, false);
  backend.for_each(length(found), [items, from = places.template data<Index>(),
                                   to = copy.template data<Item>()] WRAITH_KERNEL(Index i) {
    to[i] = items[from[i]];
  });
  copy.write_back();
  return found;
}

/// Puts rows of `width` of the host's items in the places of some rows, or adds them to those.
template <bool adds = false, class Backend, class Item>
void scatter_items(const Backend& backend, std::vector<Item> given, std::vector<Index> rows,
                   Item* items, Index width = 1) {
  if (rows.empty()) return;
  const Mirror<Backend> places(backend, rows.data(), length(rows) * Index{sizeof(Index)}, true);
  const Mirror<Backend> copy(backend, given.data(), length(given) * Index{sizeof(Item)}, true);
  const Index* to = places.template data<Index>();
  const Item* from = copy.template data<Item>();
  backend.for_each(length(rows), width, [=] WRAITH_KERNEL(Index row, Index i) {
    Item& target = items[to[row] * width + i];
    const Item& value = from[row * width + i];
    if constexpr (adds) {
      target += value;
    } else {
      target = value;
    }
  });
}

}  // namespace wraith
