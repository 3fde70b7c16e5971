"""A pymodbus server for the tests: `modbus-server.py tcp|rtu_over_tcp PORT` or `modbus-server.py rtu PATH`."""
import asyncio
import sys

from pymodbus.constants import Endian
from pymodbus.datastore import ModbusSequentialDataBlock, ModbusServerContext, ModbusSlaveContext
from pymodbus.payload import BinaryPayloadBuilder
from pymodbus.server.async_io import ModbusSerialServer, ModbusTcpServer
from pymodbus.transaction import ModbusRtuFramer, ModbusSocketFramer

ORDERS = [(byte, word) for byte in (Endian.Big, Endian.Little) for word in (Endian.Big, Endian.Little)]


def samples(byteorder, wordorder):
    """20 registers with one value of each type, laid out by pymodbus and not by the driver under test."""
    builder = BinaryPayloadBuilder(byteorder=byteorder, wordorder=wordorder)
    builder.add_32bit_float(229.01)
    builder.add_16bit_uint(0x8102)
    builder.add_16bit_int(-1234)
    builder.add_32bit_uint(4_000_000_001)
    builder.add_32bit_int(-123_456_789)
    builder.add_64bit_uint(2**52 + 5)
    builder.add_64bit_int(-(2**40) - 3)
    builder.add_64bit_float(-1.23456789e-7)
    return builder.to_registers()


def unit(number):
    holding = [word for order in ORDERS for word in samples(*order)]
    return ModbusSlaveContext(
        hr=ModbusSequentialDataBlock(0, holding + [0] * 20),
        ir=ModbusSequentialDataBlock(0, [1000 * number + address for address in range(300)]),
        co=ModbusSequentialDataBlock(0, [False] * 16),
        di=ModbusSequentialDataBlock(0, [address % 3 == 0 for address in range(16)]),
        zero_mode=True,
    )


async def serve(kind, place):
    context = ModbusServerContext({number: unit(number) for number in (1, 3)}, single=False)
    if kind == "rtu":
        server = ModbusSerialServer(context, ModbusRtuFramer, port=place, baudrate=115200, ignore_missing_slaves=True)
        await server.start()
    else:
        framer = ModbusSocketFramer if kind == "tcp" else ModbusRtuFramer
        server = ModbusTcpServer(context, framer, address=("127.0.0.1", int(place)), allow_reuse_address=True)
        task = asyncio.create_task(server.serve_forever())
        await asyncio.wait([task, server.serving], return_when=asyncio.FIRST_COMPLETED)
    print("ready", flush=True)
    # Ends with the test process, which holds the other end of stdin.
    await asyncio.to_thread(sys.stdin.read)


asyncio.run(serve(*sys.argv[1:]))
