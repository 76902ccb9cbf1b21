#include "framework/ranks/exchange.hpp"

#include <stipple/wrapper/serial.hpp>

namespace stipple::host {
namespace {

using Clock = std::chrono::steady_clock;
using Kind = Message::Kind;

std::string encode(const Message& message) {
  std::string bytes;
  const ByteWriter out(bytes);
  out.number(static_cast<char>(message.kind));
  for (const std::uint64_t number : {message.number, message.step, message.cell, message.files.low, message.files.high})
    out.number(number);
  out.text(message.bytes);
  return bytes;
}

Message decode(const Transport::Packet& packet) {
  ByteReader in(packet.bytes);
  Message message{static_cast<Kind>(in.number<char>()), packet.from};
  for (std::uint64_t* number :
       {&message.number, &message.step, &message.cell, &message.files.low, &message.files.high}) {
    *number = in.number<std::uint64_t>();
  }
  message.bytes = in.text();
  return message;
}

}  // namespace

Exchange::Exchange(std::unique_ptr<Transport> transport, Seconds timeout)
    : transport_(std::move(transport)), timeout_(timeout), thread_([this] { poll(); }) {}

Exchange::~Exchange() { end_thread(); }

void Exchange::send(const Message& message) {
  std::string bytes = encode(message);
  const std::lock_guard lock(mutex_);
  if (closed_) return;
  outbox_.emplace_back(message.rank, std::move(bytes));
  sent_.notify_one();
}

std::optional<Message> Exchange::receive() {
  std::unique_lock lock(mutex_);
  if (!received_.wait_for(lock, Seconds(0.1), [&] { return !inbox_.empty(); })) return std::nullopt;
  Message message = std::move(inbox_.front());
  inbox_.pop_front();
  return message;
}

void Exchange::enqueue(Message message) {
  const std::lock_guard lock(mutex_);
  inbox_.push_back(std::move(message));
  received_.notify_one();
}

/// Returns whether anything moved.
bool Exchange::poll_once(std::vector<Seconds>& silence) {
  std::unique_lock lock(mutex_);
  auto outgoing = std::exchange(outbox_, {});
  lock.unlock();
  for (auto& [to, bytes] : outgoing) transport_->send(to, std::move(bytes));
  bool moved = !outgoing.empty();
  while (const std::optional<Transport::Packet> packet = transport_->receive()) {
    moved = true;
    Message message = decode(*packet);
    silence[message.rank] = message.kind == Kind::kGone ? Seconds(-kInfinity) : Seconds(0);
    if (message.kind != Kind::kAlive) enqueue(std::move(message));
  }
  return moved;
}

// MPI would wait by spinning on a core that the cells need, so this polls, and less often while nothing happens.
void Exchange::poll() {
  constexpr Seconds kShortest(5e-5);
  constexpr Seconds kLongest(2e-3);
  const std::size_t first = rank() == 0 ? 1 : 0;
  std::vector<Seconds> silence(rank() == 0 ? size() : 1);
  Seconds pause = kShortest;
  Seconds since_alive(0);
  Seconds since_ending(0);
  for (Clock::time_point last = Clock::now();;) {
    pause = poll_once(silence) ? kShortest : std::min(1.25 * pause, kLongest);
    // Time in which this process itself was suspended does not count against the others.
    const Clock::time_point now = Clock::now();
    const Seconds passed = std::min<Seconds>(now - std::exchange(last, now), timeout_ / 20);
    since_alive += passed;
    const bool alive_due = since_alive > timeout_ / 20;
    if (alive_due) since_alive = Seconds(0);
    for (std::size_t other = first; other < silence.size(); ++other) {
      if (alive_due) send({Kind::kAlive, other});
      silence[other] += passed;
      if (silence[other] < timeout_) continue;
      silence[other] = Seconds(-kInfinity);
      enqueue({Kind::kLost, other});
    }
    const bool all_sent = transport_->all_sent();
    std::unique_lock lock(mutex_);
    if (ending_) since_ending += passed;
    if (ending_ && outbox_.empty() && (all_sent || since_ending > Seconds(0.2))) return;
    sent_.wait_for(lock, all_sent ? pause : kShortest, [&] { return !outbox_.empty(); });
  }
}

void Exchange::end_thread() {
  {
    const std::lock_guard lock(mutex_);
    ending_ = true;
  }
  if (thread_.joinable()) thread_.join();
}

void Exchange::close(int status) {
  {
    const std::lock_guard lock(mutex_);
    if (rank() > 0) outbox_.emplace_back(0, encode({Kind::kGone}));
    for (std::size_t worker = 1; rank() == 0 && worker < size(); ++worker) {
      outbox_.emplace_back(worker, encode({Kind::kStop, worker, static_cast<std::size_t>(status)}));
    }
    closed_ = true;
  }
  bool all_well = status == 0;
  for (std::size_t left = rank() == 0 ? size() - 1 : 0; all_well && left > 0;) {
    const std::optional<Message> message = receive();
    if (message && message->kind == Kind::kGone) --left;
    if (message && message->kind == Kind::kLost) all_well = false;
  }
  end_thread();
  if (all_well) transport_->finish();
}

}  // namespace stipple::host
