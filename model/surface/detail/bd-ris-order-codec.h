// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_ORDER_CODEC_H
#define BD_RIS_ORDER_CODEC_H

#include "../../base/detail/bd-ris-bytes.h"

#include "ns3/bd-ris-order.h"

#include <map>
#include <optional>

// Orders as bytes. A compact order holds a Recipe in place of its configurations. What many recipes
// have in common, a channel or a design to steer, is a table, which is sent once and then named by
// its number.

namespace ns3::bdris
{
class Circuit;
}

namespace ns3::bdris::detail
{

struct BroadsideDesign;

/// Writes the orders of one station for one surface, and remembers which tables it has written.
class OrderEncoder
{
  public:
    /// An order, and the tables that must go with it.
    struct Coded
    {
        Bytes order;                      ///< For OrderDecoder::Decode().
        std::map<uint64_t, Bytes> tables; ///< By number, for OrderDecoder::Learn().
    };

    /// \return \p order as bytes: by its recipe if it has one and \p compact is set, else in full
    Coded Encode(const Order& order, bool compact);

    /// \return the bits of all that Encode() gives for a compact \p order, without making them
    uint64_t CountBits(const Order& order);

    /// Notes that the table \p number may not have arrived, so that it goes with the next order
    /// that needs it.
    void Forget(uint64_t number);

  private:
    /// A table that has been written.
    struct Known
    {
        uint64_t number;                 ///< Its number.
        const void* address;             ///< Of what it holds.
        std::weak_ptr<const void> alive; ///< Tells whether that is still at the address.
    };

    /// Writes \p order to \p out, by its recipe if \p compact is set.
    void Write(ByteWriter& out, const Order& order, bool compact);
    /// Writes \p recipe to \p out.
    void Write(ByteWriter& out, const Recipe& recipe);
    /// Writes the number of \p table to \p out. If it is new, the table goes to m_new, or is only
    /// counted.
    template <typename Table>
    void Name(ByteWriter& out, const std::shared_ptr<const Table>& table);

    std::vector<Known> m_known;      ///< Those that may be named.
    uint64_t m_latest = 0;           ///< The number of the latest table.
    std::map<uint64_t, Bytes> m_new; ///< The new tables of the order in hand.
    uint64_t m_newSize = 0;          ///< Their bytes.
};

/// Reads the orders of one station at one surface.
class OrderDecoder
{
  public:
    /// Reads for \p surface, which must outlive it. Full orders without a circuit need none.
    explicit OrderDecoder(const Surface* surface)
        : m_surface(surface)
    {
    }

    /// Keeps the \p table for the orders that name it.
    void Learn(const Bytes& table);

    /// \return the order in \p bytes; empty if it names a table that has not arrived
    std::optional<Order> Decode(const Bytes& bytes);

  private:
    /// What a table holds: one of these.
    struct Table
    {
        std::shared_ptr<const ChannelMatrix> channel;     ///< A channel.
        std::shared_ptr<const BroadsideDesign> broadside; ///< A design to steer.
    };

    /// \return the program that is the rest of \p in; null if it names a table that is missing
    std::shared_ptr<const SurfaceProgram> ReadProgram(ByteReader& in);
    /// Reads \p recipe from \p in. \return whether its tables are here
    bool Read(ByteReader& in, Recipe& recipe) const;
    /// \return the configuration that is next in \p in, for targets in front or \p behind
    ScatteringMatrix ReadConfiguration(ByteReader& in, bool behind = false);

    const Surface* m_surface;                 ///< Takes the orders.
    std::map<uint64_t, Table> m_tables;       ///< The latest that have arrived, by number.
    std::shared_ptr<const Circuit> m_circuit; ///< The surface's hardware, once it is needed.
    /// The latest sweeps, which are costly and recur, by the bytes of their programs.
    std::map<Bytes, std::shared_ptr<const SurfaceProgram>> m_sweeps;
};

} // namespace ns3::bdris::detail

#endif // BD_RIS_ORDER_CODEC_H
