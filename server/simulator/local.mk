# The simulator, and what the demo plays.
libserver_a_SOURCES += \
	server/simulator/echo.c server/simulator/echo.h \
	server/simulator/fleet.c server/simulator/fleet.h \
	server/simulator/instruments.c server/simulator/instruments.h \
	server/simulator/orders.c server/simulator/orders.h \
	server/simulator/scenario.c server/simulator/scenario.h \
	server/simulator/scenery.c server/simulator/scenery.h \
	server/simulator/sightings.c server/simulator/sightings.h \
	server/simulator/vehicle.c server/simulator/vehicle.h \
	server/simulator/wave_field.c server/simulator/wave_field.h

demo_documents = fixtures/scenarios/demo.json fixtures/scenarios/yard.json \
	fixtures/scenarios/corridor.json fixtures/scenarios/carpark.json \
	fixtures/scenarios/magnetic.json fixtures/networks/rover-health.bif
