// SPDX-License-Identifier: GPL-2.0-or-later

#include "ns3/bd-ris-order.h"

#include "detail/bd-ris-order-codec.h"

namespace ns3::bdris
{

uint32_t
BurstOrder::CountReconfigurations() const
{
    const auto sign = [this](uint32_t chip) { return BurstLayout::SurfaceSign(code, chip); };
    uint32_t flips = 0;
    for (uint32_t chip = 1; chip < layout.chips; ++chip)
    {
        flips += sign(chip) != sign(chip - 1) ? 1 : 0;
    }
    const bool flipsBetweenFrames = sign(layout.chips - 1) < 0;
    uint32_t changes = 2 + flips * layout.frames;
    for (uint32_t frame = 1; frame < layout.frames; ++frame)
    {
        const bool turnsOver =
            program->ConfigurationOf(frame, layout) != program->ConfigurationOf(frame - 1, layout);
        changes += flipsBetweenFrames || turnsOver ? 1 : 0;
    }
    return changes;
}

std::vector<uint8_t>
Serialize(const Order& order)
{
    return detail::OrderEncoder().Encode(order, false).order;
}

Order
DeserializeOrder(const std::vector<uint8_t>& bytes, const Surface* surface)
{
    std::optional<Order> order = detail::OrderDecoder(surface).Decode(bytes);
    detail::ByteReader::Require(order.has_value());
    return std::move(*order);
}

} // namespace ns3::bdris
