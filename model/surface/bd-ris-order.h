// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_ORDER_H
#define BD_RIS_ORDER_H

#include "ns3/bd-ris-burst-layout.h"
#include "ns3/bd-ris-fisher.h"

#include <memory>
#include <variant>

namespace ns3::bdris
{

class Surface;

namespace detail
{
struct Recipe;
}

/// \addtogroup bd-ris
/// @{

/// The configurations that one surface runs through in a burst. It never changes once it is made.
struct SurfaceProgram
{
    Configurations configurations; ///< Each Φ, as the hardware takes it.
    CVector mask;                  ///< 1 for the elements that follow the code; empty if all do.
    Unknowns unknowns;             ///< What it is meant to measure.
    bool interleaved = false;      ///< Whether configurations alternate, or each runs its course.
    /// The few parameters that it follows from, for a compact order; null if there are none such.
    std::shared_ptr<const detail::Recipe> recipe = nullptr;
    bool behind = false; ///< Whether it transmits from the back to the front, and does not reflect.

    /// \return the number of the configuration in \p frame of \p layout
    uint32_t ConfigurationOf(uint32_t frame, const BurstLayout& layout) const
    {
        const auto count = static_cast<uint32_t>(configurations.size());
        return interleaved ? frame % count : frame * count / layout.frames;
    }
};

/// Tells a surface its part in one burst.
struct BurstOrder
{
    uint64_t burst = 0; ///< The burst's id.
    Time start;         ///< When its first pilot is sent.
    Time duration;      ///< How long its pilots last.
    BurstLayout layout; ///< How they are shared out.
    uint32_t code = 0;  ///< The number of the code by which this surface flips its sign.
    /// What to run. Copies of an order share it only to save memory.
    std::shared_ptr<const SurfaceProgram> program;

    /// \return how often Φ changes, from before the burst until after it, sign flips included
    uint32_t CountReconfigurations() const;
};

/// Tells a surface to hold the configuration of Surface::Focus() between bursts.
struct FocusOrder
{
    Direction source = Direction::Zero(); ///< The direction of one end of the link.
    Point point = Point::Zero();          ///< The position of the other end.
    bool behind = false; ///< Whether the source is behind a surface that transmits.
};

/// Tells a surface to be a plain mirror between bursts.
struct MirrorOrder
{
};

/// Anything that a controller tells a surface. It is a value, and means the same after a trip
/// through Serialize() and DeserializeOrder().
using Order = std::variant<MirrorOrder, FocusOrder, BurstOrder>;

/// \return \p order as bytes, with every entry of every configuration, or every value of a circuit,
///         at full precision. Times count the simulator's ticks.
std::vector<uint8_t> Serialize(const Order& order);

/**
 * \param bytes from Serialize()
 * \param surface the one that the order is for; only an order for a circuit needs it
 * \return the order
 * \throws Error if they are not such bytes
 */
Order DeserializeOrder(const std::vector<uint8_t>& bytes, const Surface* surface = nullptr);

/// @}

} // namespace ns3::bdris

#endif // BD_RIS_ORDER_H
