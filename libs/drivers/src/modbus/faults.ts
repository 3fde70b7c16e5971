const EXCEPTIONS: Record<number, string | undefined> = {
  1: 'the device does not support that function. Check the table',
  2: 'the device has no such address. Addresses count from 0, so try one less than its manual says',
  3: 'the device does not accept that value, or that many registers at once',
  4: 'the device reports a fault of its own',
  5: 'the device is still working on an earlier request',
  6: 'the device is busy',
  8: "the device's memory is faulty",
  10: 'the gateway has no route to that unit id',
  11: 'the gateway got no reply from that unit id. Check the id and the wiring',
};

/** The line is open, but the unit did not do what was asked. The message continues a sentence. */
export class UnitFault extends Error {
  constructor(
    message: string,
    /** The code of an exception reply. */
    readonly exception?: number,
  ) {
    super(message);
  }
}

/** Whether the unit itself refused, and so exists. Codes 10 and 11 come from a gateway in front of it. */
export const isRefusal = (error: unknown): error is UnitFault =>
  error instanceof UnitFault && ![undefined, 10, 11].includes(error.exception);

export const silence = (ms: number): UnitFault =>
  new UnitFault(`there was no reply within ${ms} ms. Check the cable, the power and the unit id.`);

export const garbage = (): UnitFault =>
  new UnitFault('what came back is not a valid Modbus reply. Check the connection settings and the wiring.');

export const refusal = (code: number): UnitFault =>
  new UnitFault(`${EXCEPTIONS[code] ?? 'the device refused'} (Modbus exception ${code}).`, code);
