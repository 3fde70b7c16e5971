/** A heated vessel, cooled by the air that a valve lets through it. */
export interface Rig {
  /** 0 to 100 % */
  heater: number;
  /** 0 to 100 % */
  valve: number;
  /** °C */
  temperature: number;
  /** m³/h */
  flow: number;
}

const AMBIENT_C = 21;
const ZERO_C_IN_K = 273.15;
const ATMOSPHERE_BAR = 1.013;
const FULL_FLOW = 12;
/** How far full power heats the closed vessel above ambient. */
const FULL_POWER_RISE_K = 160;
const THERMAL_LAG_S = 40;
const FLOW_LAG_S = 2;

export const COLD_RIG: Rig = { heater: 0, valve: 0, temperature: AMBIENT_C, flow: 0 };

/** The exact step of a first-order lag, which stays stable however long the step is. */
const approach = (value: number, target: number, lags: number): number => target + (value - target) * Math.exp(-lags);

export function advance(rig: Rig, seconds: number): Rig {
  const flow = approach(rig.flow, (FULL_FLOW * rig.valve) / 100, seconds / FLOW_LAG_S);
  const cooling = 1 + (2 * flow) / FULL_FLOW;
  const settled = AMBIENT_C + (FULL_POWER_RISE_K * rig.heater) / 100 / cooling;
  return { ...rig, flow, temperature: approach(rig.temperature, settled, (seconds * cooling) / THERMAL_LAG_S) };
}

/** What perfect sensors would show. */
export function sense({ temperature, flow }: Rig): Record<string, number> {
  const rise = temperature - AMBIENT_C;
  const opening = flow / FULL_FLOW;
  return {
    temp_reactor: temperature,
    temp_inlet: AMBIENT_C + 0.03 * rise,
    temp_outlet: AMBIENT_C + (0.2 + 0.6 * opening) * rise,
    pressure_chamber: ((ATMOSPHERE_BAR + 1.5 * opening) * (temperature + ZERO_C_IN_K)) / (AMBIENT_C + ZERO_C_IN_K),
    pressure_diff: 180 * opening ** 2,
    volume_flow: flow,
    humidity: 45 * Math.exp(-rise / 60),
  };
}
