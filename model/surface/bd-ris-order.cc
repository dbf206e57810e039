// SPDX-License-Identifier: GPL-2.0-or-later

#include "ns3/bd-ris-order.h"

#include "ns3/bd-ris-error.h"

#include <cstring>

namespace ns3::bdris
{

namespace
{

/// Appends values to bytes.
struct Writer
{
    std::vector<uint8_t> bytes;

    template <typename T>
    void Put(const T* values, std::size_t count = 1)
    {
        const auto* first = reinterpret_cast<const uint8_t*>(values);
        bytes.insert(bytes.end(), first, first + count * sizeof(T));
    }

    void PutNumber(int64_t number)
    {
        Put(&number);
    }

    void PutMatrix(const CMatrix& matrix)
    {
        PutNumber(matrix.rows());
        PutNumber(matrix.cols());
        Put(matrix.data(), matrix.size());
    }
};

/// Takes values from bytes, in the order in which a Writer put them.
struct Reader
{
    const std::vector<uint8_t>& bytes;
    std::size_t used = 0;

    static void Require(bool condition)
    {
        if (!condition)
        {
            throw Error("these bytes are not a whole order");
        }
    }

    template <typename T>
    void Get(T* values, std::size_t count = 1)
    {
        Require(count <= (bytes.size() - used) / sizeof(T));
        std::copy_n(bytes.data() + used, count * sizeof(T), reinterpret_cast<uint8_t*>(values));
        used += count * sizeof(T);
    }

    int64_t GetNumber()
    {
        int64_t number = 0;
        Get(&number);
        return number;
    }

    CMatrix GetMatrix()
    {
        const auto rows = static_cast<uint64_t>(GetNumber());
        const auto columns = static_cast<uint64_t>(GetNumber());
        Require(columns > 0 && columns <= bytes.size() && rows <= bytes.size() / columns);
        CMatrix matrix(rows, columns);
        Get(matrix.data(), matrix.size());
        return matrix;
    }
};

void
Write(Writer& out, const BurstOrder& order)
{
    const SurfaceProgram& program = *order.program;
    out.Put(&order.burst);
    out.PutNumber(order.start.GetTimeStep());
    out.PutNumber(order.duration.GetTimeStep());
    out.Put(&order.layout);
    out.Put(&order.code);
    out.PutNumber(program.unknowns.vertical ? 1 : 0);
    out.PutNumber(program.unknowns.curvature ? 1 : 0);
    out.PutNumber(program.interleaved ? 1 : 0);
    out.PutMatrix(program.mask);
    for (const ScatteringMatrix& phi : program.configurations)
    {
        if (phi.GetScatterer() != nullptr)
        {
            throw Error("an order for a surface with a CircuitResponse cannot be serialised");
        }
        out.PutMatrix(phi.ToBlocks());
    }
}

BurstOrder
ReadBurstOrder(Reader& in)
{
    BurstOrder order;
    auto program = std::make_shared<SurfaceProgram>();
    in.Get(&order.burst);
    order.start = TimeStep(in.GetNumber());
    order.duration = TimeStep(in.GetNumber());
    in.Get(&order.layout);
    in.Get(&order.code);
    program->unknowns.vertical = in.GetNumber() != 0;
    program->unknowns.curvature = in.GetNumber() != 0;
    program->interleaved = in.GetNumber() != 0;
    program->mask = in.GetMatrix().col(0);
    do
    {
        program->configurations.push_back(ScatteringMatrix::FromBlocks(in.GetMatrix()));
    } while (in.used < in.bytes.size());
    order.program = std::move(program);
    return order;
}

} // namespace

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
    Writer out;
    out.PutNumber(static_cast<int64_t>(order.index()));
    if (const auto* focus = std::get_if<FocusOrder>(&order))
    {
        out.Put(focus->source.data(), 3);
        out.Put(focus->point.data(), 3);
    }
    else if (const auto* burst = std::get_if<BurstOrder>(&order))
    {
        Write(out, *burst);
    }
    return std::move(out.bytes);
}

Order
DeserializeOrder(const std::vector<uint8_t>& bytes)
{
    Reader in{bytes};
    Order order;
    const int64_t kind = in.GetNumber();
    if (kind == 1)
    {
        FocusOrder& focus = order.emplace<FocusOrder>();
        in.Get(focus.source.data(), 3);
        in.Get(focus.point.data(), 3);
    }
    else if (kind == 2)
    {
        order = ReadBurstOrder(in);
    }
    Reader::Require(kind == static_cast<int64_t>(order.index()) && in.used == bytes.size());
    return order;
}

} // namespace ns3::bdris
