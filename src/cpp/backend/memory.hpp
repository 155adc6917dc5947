#pragma once

#include <map>
#include <memory>
#include <utility>
#include <vector>

#include "backend/kernel.hpp"

namespace wraith {

/// An array in a back end's memory, zero at first.
template <class Item>
class Buffer {
 public:
  Buffer() = default;

  template <class Backend>
  Buffer(const Backend& backend, Index count)
      : memory_(backend.allocate(count * item_bytes)), count_(count) {}

  template <class Backend>
  Buffer(const Backend& backend, const std::vector<Item>& items) : Buffer(backend, length(items)) {
    backend.upload(data(), items.data(), bytes());
  }

  Item* data() const { return static_cast<Item*>(memory_.get()); }
  Index size() const { return count_; }
  Index bytes() const { return count_ * item_bytes; }

 private:
  static constexpr Index item_bytes = sizeof(Item);
  std::shared_ptr<void> memory_;
  Index count_ = 0;
};

/// Memory whose last owner has let it go, kept for the next that asks for as much.
class FreedMemory {
 public:
  /// Null if there is none.
  std::shared_ptr<void> take(Index bytes) {
    const auto found = blocks_->find(bytes);
    return found == blocks_->end() ? nullptr : std::move(blocks_->extract(found).mapped());
  }

  /// Gives an owner of `memory` that leaves it here, unless this is gone by then.
  std::shared_ptr<void> watch(std::shared_ptr<void> memory, Index bytes) {
    void* start = memory.get();
    return {start, [memory = std::move(memory), bytes, home = std::weak_ptr(blocks_)](void*) {
              if (const auto blocks = home.lock()) blocks->emplace(bytes, memory);
            }};
  }

 private:
  using Blocks = std::multimap<Index, std::shared_ptr<void>>;
  std::shared_ptr<Blocks> blocks_ = std::make_shared<Blocks>();
};

/// An array of the host's, as kernels see it: the array itself on the CPU, a copy elsewhere.
template <class Backend>
class Mirror {
 public:
  Mirror(const Backend& backend, void* host, Index bytes, bool is_read)
      : backend_(&backend), host_(host), bytes_(bytes) {
    if constexpr (!Backend::on_host) {
      copy_ = backend.allocate(bytes);
      if (is_read) backend.upload(copy_.get(), host, bytes);
    }
  }

  void* host() const { return host_; }
  template <class Item = typename Backend::Real>
  Item* data() const {
    return static_cast<Item*>(Backend::on_host ? host_ : copy_.get());
  }
  void write_back() const {
    if constexpr (!Backend::on_host) backend_->download(host_, copy_.get(), bytes_);
  }

 private:
  const Backend* backend_;
  void* host_;
  Index bytes_;
  std::shared_ptr<void> copy_;
};

/// One worker's scratch memory, handed out as a stack so that the same cache lines serve again
/// and again. It grows during the first stage and never afterwards.
template <class Backend>
class Arena {
  using Pack = typename Backend::Pack;

  struct Top {
    Index opened = 0;  ///< chunks
    Pack* next = nullptr;
    Pack* end = nullptr;
  };

 public:
  explicit Arena(const Backend& backend) : backend_(backend) {}

  /// Gives back everything taken during its life.
  class Scope {
   public:
    explicit Scope(Arena& arena) : arena_(arena), top_(arena.top_) {}
    ~Scope() { arena_.top_ = top_; }
    Scope(const Scope&) = delete;
    Scope& operator=(const Scope&) = delete;

   private:
    Arena& arena_;
    Top top_;
  };

  /// Holds whatever was last left there.
  Pack* take(Index packs) {
    while (packs > top_.end - top_.next) open_chunk(packs);
    return std::exchange(top_.next, top_.next + packs);
  }

  Lines<Pack> along(Index points, Index count) {
    return Backend::along(take(Backend::extent(points, count)), points, count);
  }
  Lines<Pack> across(Index points, Index count) {
    return Backend::across(take(Backend::extent(points, count)), points, count);
  }

 private:
  static constexpr Index least_packs = (Index{4} << 20) / sizeof(Pack);

  [[gnu::noinline]] void open_chunk(Index packs) {
    if (top_.opened == length(chunks_))
      chunks_.emplace_back(backend_, std::max(packs, least_packs));
    const Buffer<Pack>& chunk = chunks_[top_.opened];
    top_ = {top_.opened + 1, chunk.data(), chunk.data() + chunk.size()};
  }

  const Backend& backend_;
  std::vector<Buffer<Pack>> chunks_;
  Top top_;
};

}  // namespace wraith
