// SPDX-License-Identifier: GPL-2.0-or-later

#include "bd-ris-order-codec.h"

#include "bd-ris-recipe.h"

#include "ns3/bd-ris-limits.h"
#include "ns3/bd-ris-network.h"

#include <utility>

namespace ns3::bdris::detail
{

namespace
{

/// A station names only so many of its latest tables. A surface keeps twice as many, for the orders
/// that are on their way.
constexpr uint64_t NAMED_TABLES = 32;

/// The most sweeps that a surface keeps for one station.
constexpr std::size_t KEPT_SWEEPS = 16;

/// The bits of the number that starts a program.
enum Flag : uint8_t
{
    HAS_VERTICAL = 1,
    HAS_CURVATURE = 2,
    INTERLEAVED = 4,
    COMPACT = 8,
    BEHIND = 16
};

/// The bits of a number in the recipe of an aimed burst.
enum RecipeFlag : uint8_t
{
    ONE_WAY = 1,
    HAS_SPECTRUM = 2
};

/// The kinds of table.
enum TableKind : uint8_t
{
    CHANNEL,
    BROADSIDE
};

void
Put(ByteWriter& out, const Eigen::Vector3d& vector)
{
    for (const double value : {vector[0], vector[1], vector[2]})
    {
        out.PutReal(value);
    }
}

Eigen::Vector3d
GetTriple(ByteReader& in)
{
    return {in.GetReal(), in.GetReal(), in.GetReal()};
}

void
Put(ByteWriter& out, const BurstLayout& layout)
{
    for (const uint32_t count :
         {layout.surfaceChips, layout.chips, layout.pilotsPerCode, layout.frames, layout.spread})
    {
        out.PutNumber(count);
    }
    out.PutNumber(layout.cellCode);
    out.PutReal(layout.settling);
    out.PutReal(layout.pilotDuration);
}

BurstLayout
GetLayout(ByteReader& in)
{
    BurstLayout layout;
    for (uint32_t* count : {&layout.surfaceChips,
                            &layout.chips,
                            &layout.pilotsPerCode,
                            &layout.frames,
                            &layout.spread})
    {
        *count = in.GetCount();
        ByteReader::Require(*count > 0);
    }
    layout.cellCode = in.GetCount();
    layout.settling = in.GetReal();
    layout.pilotDuration = in.GetReal();
    return layout;
}

/// Writes the number of a circuit's settings and their values, or else 0 and the blocks of \p phi.
void
Put(ByteWriter& out, const ScatteringMatrix& phi)
{
    if (const auto* tuned = dynamic_cast<const TunedCircuit*>(phi.GetScatterer()))
    {
        out.PutNumber(tuned->GetSettings().size());
        for (const RVector& values : tuned->GetSettings())
        {
            out.PutNumber(values.size());
            out.PutReals(values.data(), values.size());
        }
        return;
    }
    out.PutNumber(0);
    if (out.IsCounting())
    {
        out.PutMatrix(phi.GetSize(), phi.GetGroupSize(), nullptr);
    }
    else if (phi.GetScatterer() == nullptr)
    {
        out.PutMatrix(phi.ToBlocks());
    }
    else
    {
        throw Error("an order cannot hold the values of a Scatterer that is not a TunedCircuit: "
                    "use compact orders with the method \"pair\", or the ControlLink");
    }
}

void
Put(ByteWriter& out, const Configurations& configurations)
{
    out.PutNumber(configurations.size());
    for (const ScatteringMatrix& phi : configurations)
    {
        Put(out, phi);
    }
}

void
Put(ByteWriter& out, const ChannelMatrix& channel)
{
    out.PutNumber(CHANNEL);
    out.PutMatrix(channel.GetEntries());
}

void
Put(ByteWriter& out, const BroadsideDesign& design)
{
    out.PutNumber(BROADSIDE);
    out.PutMatrix(design.outgoing);
    out.PutMatrix(design.incoming);
    Put(out, design.configurations);
}

/// \return the hardware of \p surface, which must be a circuit
std::shared_ptr<const Circuit>
GetCircuit(const Surface* surface)
{
    if (surface == nullptr)
    {
        throw Error("an order for a circuit can be read only with the surface that it is for");
    }
    const auto mirror = std::make_shared<ScatteringMatrix>(
        surface->Realise(ScatteringMatrix::Identity(surface->GetArray().geometry.Size()), {}));
    const auto* tuned = dynamic_cast<const TunedCircuit*>(mirror->GetScatterer());
    if (tuned == nullptr)
    {
        throw Error("this order is for a circuit, and the surface has none");
    }
    return {mirror, &tuned->GetCircuit()};
}

} // namespace

template <typename Table>
void
OrderEncoder::Name(ByteWriter& out, const std::shared_ptr<const Table>& table)
{
    for (const Known& known : m_known)
    {
        if (known.address == table.get() && !known.alive.expired())
        {
            out.PutNumber(known.number);
            return;
        }
    }
    out.PutNumber(++m_latest);
    Forget(m_latest - NAMED_TABLES);
    m_known.push_back({m_latest, table.get(), table});
    ByteWriter own = out.IsCounting() ? ByteWriter() : ByteWriter(m_new[m_latest]);
    own.PutNumber(m_latest);
    Put(own, *table);
    m_newSize += own.GetSize();
}

void
OrderEncoder::Forget(uint64_t number)
{
    m_known.erase(std::remove_if(m_known.begin(),
                                 m_known.end(),
                                 [&](const Known& known) { return known.number == number; }),
                  m_known.end());
}

void
OrderEncoder::Write(ByteWriter& out, const Recipe& recipe)
{
    out.PutNumber(static_cast<uint64_t>(recipe.mode));
    Name(out, recipe.channel);
    out.PutNumber(recipe.configurations);
    if (recipe.mode == Mode::SWEEP)
    {
        const Sector& sector = recipe.sector;
        for (const double value :
             {sector.horizontal, sector.vertical, sector.halfWidth, sector.halfHeight})
        {
            out.PutReal(value);
        }
        out.PutReal(recipe.curvature);
        return;
    }
    out.PutNumber(recipe.directions.size());
    for (const Direction& direction : recipe.directions)
    {
        Put(out, direction);
    }
    out.PutNumber(recipe.aperture.columns);
    out.PutNumber(recipe.aperture.rows);
    out.PutReal(recipe.sumShare);
    out.PutNumber((recipe.oneWay ? ONE_WAY : 0) | (recipe.spectrum ? HAS_SPECTRUM : 0));
    if (recipe.spectrum)
    {
        Name(out, recipe.spectrum);
        out.PutReals(recipe.frequencies.data(), recipe.frequencies.size());
    }
    out.PutMatrix(recipe.combiners);
    if (recipe.broadside)
    {
        Name(out, recipe.broadside);
    }
    else
    {
        out.PutNumber(0);
    }
}

void
OrderEncoder::Write(ByteWriter& out, const Order& order, bool compact)
{
    out.PutNumber(order.index());
    if (const auto* focus = std::get_if<FocusOrder>(&order))
    {
        Put(out, focus->source);
        Put(out, focus->point);
        out.PutNumber(focus->behind ? 1 : 0);
    }
    const auto* burst = std::get_if<BurstOrder>(&order);
    if (burst == nullptr)
    {
        return;
    }
    out.PutNumber(burst->burst);
    out.PutTime(burst->start);
    out.PutTime(burst->duration);
    Put(out, burst->layout);
    out.PutNumber(burst->code);
    const SurfaceProgram& program = *burst->program;
    compact = compact && program.recipe;
    out.PutNumber((program.unknowns.vertical ? HAS_VERTICAL : 0) |
                  (program.unknowns.curvature ? HAS_CURVATURE : 0) |
                  (program.interleaved ? INTERLEAVED : 0) | (compact ? COMPACT : 0) |
                  (program.behind ? BEHIND : 0));
    if (compact)
    {
        Write(out, *program.recipe);
    }
    else
    {
        out.PutMatrix(program.mask);
        Put(out, program.configurations);
    }
}

OrderEncoder::Coded
OrderEncoder::Encode(const Order& order, bool compact)
{
    Coded coded;
    ByteWriter out(coded.order);
    Write(out, order, compact);
    coded.tables = std::exchange(m_new, {});
    return coded;
}

uint64_t
OrderEncoder::CountBits(const Order& order)
{
    m_newSize = 0;
    ByteWriter out;
    Write(out, order, true);
    return 8 * (out.GetSize() + m_newSize);
}

void
OrderDecoder::Learn(const Bytes& table)
{
    ByteReader in(table);
    Table& learnt = m_tables[in.GetNumber()];
    if (in.GetNumber(BROADSIDE) == CHANNEL)
    {
        learnt.channel = std::make_shared<ChannelMatrix>(in.GetMatrix());
    }
    else
    {
        auto design = std::make_shared<BroadsideDesign>();
        design->outgoing = in.GetVector();
        design->incoming = in.GetMatrix();
        for (uint32_t left = in.GetCount(); left > 0; --left)
        {
            design->configurations.push_back(ReadConfiguration(in));
        }
        learnt.broadside = std::move(design);
    }
    if (m_tables.size() > 2 * NAMED_TABLES)
    {
        m_tables.erase(m_tables.begin());
    }
}

ScatteringMatrix
OrderDecoder::ReadConfiguration(ByteReader& in, bool behind)
{
    std::vector<RVector> settings(in.GetNumber(2));
    if (settings.empty())
    {
        return ScatteringMatrix::FromBlocks(in.GetMatrix());
    }
    for (RVector& values : settings)
    {
        values.resize(static_cast<Eigen::Index>(in.GetNumber(in.CountLeft())));
        in.GetReals(values.data(), values.size());
    }
    if (!m_circuit)
    {
        m_circuit = GetCircuit(m_surface);
    }
    return m_surface->IsTransmitting()
               ? TunedCircuit(m_circuit, std::move(settings)).GetBlock({behind})
               : TunedCircuit::Make(m_circuit, std::move(settings));
}

bool
OrderDecoder::Read(ByteReader& in, Recipe& recipe) const
{
    const auto find = [this](uint64_t number) {
        const auto found = m_tables.find(number);
        return found != m_tables.end() ? found->second : Table();
    };
    recipe.mode = static_cast<Mode>(in.GetNumber(static_cast<uint64_t>(Mode::TRACK)));
    recipe.channel = find(in.GetNumber()).channel;
    recipe.configurations = in.GetCount(MAX_CONFIGURATIONS);
    if (recipe.mode == Mode::SWEEP)
    {
        recipe.sector = {in.GetReal(), in.GetReal(), in.GetReal(), in.GetReal()};
        recipe.curvature = in.GetReal();
        return recipe.channel != nullptr;
    }
    recipe.directions.resize(in.GetNumber(in.CountLeft()));
    for (Direction& direction : recipe.directions)
    {
        direction = GetTriple(in);
    }
    recipe.aperture.columns = in.GetCount(MAX_ELEMENTS);
    recipe.aperture.rows = in.GetCount(MAX_ELEMENTS);
    recipe.sumShare = in.GetReal();
    const uint64_t flags = in.GetNumber(ONE_WAY | HAS_SPECTRUM);
    recipe.oneWay = (flags & ONE_WAY) != 0;
    if ((flags & HAS_SPECTRUM) != 0)
    {
        recipe.spectrum = find(in.GetNumber()).channel;
        if (!recipe.spectrum)
        {
            return false;
        }
        ByteReader::Require(recipe.directions.size() == 1 &&
                            recipe.spectrum->GetElements() ==
                                m_surface->GetArray().geometry.Size());
        recipe.frequencies.resize(recipe.spectrum->GetAntennas());
        in.GetReals(recipe.frequencies.data(), recipe.frequencies.size());
    }
    recipe.combiners = in.GetMatrix();
    const uint64_t broadside = in.GetNumber();
    recipe.broadside = find(broadside).broadside;
    return recipe.channel && (broadside == 0 || recipe.broadside);
}

std::shared_ptr<const SurfaceProgram>
OrderDecoder::ReadProgram(ByteReader& in)
{
    const Bytes bytes = in.PeekRest();
    auto program = std::make_shared<SurfaceProgram>();
    const uint64_t flags = in.GetNumber(2 * BEHIND - 1);
    program->unknowns = {(flags & HAS_VERTICAL) != 0, (flags & HAS_CURVATURE) != 0};
    program->interleaved = (flags & INTERLEAVED) != 0;
    program->behind = (flags & BEHIND) != 0;
    if ((flags & COMPACT) == 0)
    {
        program->mask = in.GetVector();
        for (uint32_t left = in.GetCount(); left > 0; --left)
        {
            program->configurations.push_back(ReadConfiguration(in, program->behind));
        }
        ByteReader::Require(!program->configurations.empty());
        return program;
    }
    Recipe recipe;
    if (!Read(in, recipe))
    {
        return nullptr;
    }
    if (const auto known = m_sweeps.find(bytes); known != m_sweeps.end())
    {
        return known->second;
    }
    Rebuild(recipe, *m_surface, *program);
    if (recipe.mode == Mode::SWEEP)
    {
        if (m_sweeps.size() == KEPT_SWEEPS)
        {
            m_sweeps.clear();
        }
        m_sweeps[bytes] = program;
    }
    return program;
}

std::optional<Order>
OrderDecoder::Decode(const Bytes& bytes)
{
    ByteReader in(bytes);
    Order order;
    const uint64_t kind = in.GetNumber();
    if (kind == 1)
    {
        order = FocusOrder{GetTriple(in), GetTriple(in), in.GetNumber(1) != 0};
    }
    else if (kind == 2)
    {
        order = BurstOrder{in.GetNumber(),
                           in.GetTime(),
                           in.GetTime(),
                           GetLayout(in),
                           in.GetCount(),
                           ReadProgram(in)};
        if (!std::get<BurstOrder>(order).program)
        {
            return std::nullopt;
        }
    }
    ByteReader::Require(kind == order.index() && in.CountLeft() == 0);
    return order;
}

} // namespace ns3::bdris::detail
