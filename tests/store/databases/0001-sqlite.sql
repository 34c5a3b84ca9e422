BEGIN TRANSACTION;
CREATE TABLE alembic_version (
	version_num VARCHAR(32) NOT NULL, 
	CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num)
);
INSERT INTO "alembic_version" VALUES('0001');
CREATE TABLE api_keys (
	id TEXT NOT NULL, 
	name TEXT NOT NULL, 
	digest TEXT NOT NULL, 
	created_at DATETIME NOT NULL, 
	revoked_at DATETIME, 
	CONSTRAINT pk_api_keys PRIMARY KEY (id), 
	CONSTRAINT uq_api_keys_digest UNIQUE (digest)
);
INSERT INTO "api_keys" VALUES('f40f3ee77653','planning tool','abcee77edfae39e2b0f9ff253e64bca696e1f655c8d6f9df964023efa214e6ab','2026-12-21 15:44:51.475428',NULL);
INSERT INTO "api_keys" VALUES('362cdbbe2b80','old laptop','e61e9fb5ae17e77fa93cd5968d60215f1490122f1c7c049f822a87ed0b01df8a','2026-12-21 15:44:51.503353','2026-12-21 15:44:51.521403');
CREATE TABLE history (
	run_id CHAR(32) NOT NULL, 
	iteration INTEGER NOT NULL, 
	document JSON NOT NULL, 
	CONSTRAINT pk_history PRIMARY KEY (run_id, iteration), 
	CONSTRAINT fk_history_run_id FOREIGN KEY(run_id) REFERENCES runs (id) ON DELETE CASCADE
);
INSERT INTO "history" VALUES('8ba728ec23f64f1498b1c0f28c54c4e8',1,'{"iteration":1,"elapsed_seconds":0.0007134889999633742,"phase":"colony","station_count":2,"bottleneck_time":10,"efficiency":0.975,"smoothness":0.35355339059327373,"objective":9.714644660940673,"lower_bound":2,"iteration_best":9.714644660940673,"iteration_mean":9.714644660940673,"evaporation":1.0}');
INSERT INTO "history" VALUES('8ba728ec23f64f1498b1c0f28c54c4e8',2,'{"iteration":2,"elapsed_seconds":0.011568275000058748,"phase":"colony","station_count":2,"bottleneck_time":10,"efficiency":0.975,"smoothness":0.35355339059327373,"objective":9.714644660940673,"lower_bound":2,"iteration_best":9.714644660940673,"iteration_mean":9.714644660940673,"evaporation":1.0}');
INSERT INTO "history" VALUES('8ba728ec23f64f1498b1c0f28c54c4e8',3,'{"iteration":3,"elapsed_seconds":0.011983741999983977,"phase":"colony","station_count":2,"bottleneck_time":10,"efficiency":0.975,"smoothness":0.35355339059327373,"objective":9.714644660940673,"lower_bound":2,"iteration_best":9.714644660940673,"iteration_mean":9.714644660940673,"evaporation":1.0}');
INSERT INTO "history" VALUES('0b7a1ba6882640e1bf7bf3f750f359ee',1,'{"iteration":1,"elapsed_seconds":0.0005204619999403803,"phase":"positional_weight","station_count":2,"bottleneck_time":10,"efficiency":0.8125,"smoothness":0.35355339059327373,"objective":8.09553721745056,"lower_bound":2,"iteration_best":8.09553721745056,"iteration_mean":8.09553721745056,"evaporation":null}');
INSERT INTO "history" VALUES('70ee9bab8deb416eb3dc2e8f8cfe012f',1,'{"iteration":1,"elapsed_seconds":0.009384473000068283,"phase":"start","station_count":3,"bottleneck_time":10.000001,"efficiency":0.43733336,"smoothness":5.5617751123180685,"objective":3.928391591014555,"lower_bound":2,"iteration_best":null,"iteration_mean":null,"evaporation":null}');
INSERT INTO "history" VALUES('70ee9bab8deb416eb3dc2e8f8cfe012f',2,'{"iteration":2,"elapsed_seconds":0.0430253790000279,"phase":"colony","station_count":3,"bottleneck_time":10.000001,"efficiency":0.43733336,"smoothness":5.5617751123180685,"objective":3.928391591014555,"lower_bound":3,"iteration_best":null,"iteration_mean":null,"evaporation":1.0}');
INSERT INTO "history" VALUES('70ee9bab8deb416eb3dc2e8f8cfe012f',3,'{"iteration":3,"elapsed_seconds":0.04438020100008089,"phase":"smoothing","station_count":3,"bottleneck_time":10.000001,"efficiency":0.43733336,"smoothness":5.5617751123180685,"objective":3.928391591014555,"lower_bound":3,"iteration_best":null,"iteration_mean":null,"evaporation":null}');
INSERT INTO "history" VALUES('70ee9bab8deb416eb3dc2e8f8cfe012f',4,'{"iteration":4,"elapsed_seconds":0.07799416700004258,"phase":"smoothing","station_count":3,"bottleneck_time":10.000001,"efficiency":0.43733336,"smoothness":5.5617751123180685,"objective":3.928391591014555,"lower_bound":3,"iteration_best":null,"iteration_mean":null,"evaporation":null}');
INSERT INTO "history" VALUES('70ee9bab8deb416eb3dc2e8f8cfe012f',5,'{"iteration":5,"elapsed_seconds":0.07883232100004989,"phase":"smoothing","station_count":3,"bottleneck_time":10.000001,"efficiency":0.43733336,"smoothness":5.5617751123180685,"objective":3.928391591014555,"lower_bound":3,"iteration_best":null,"iteration_mean":null,"evaporation":null}');
INSERT INTO "history" VALUES('b0638f274ecd4fa08409ec0828fd85ae',1,'{"iteration":1,"elapsed_seconds":0.0004964880000670746,"phase":"start","station_count":2,"bottleneck_time":12.800001,"efficiency":0.6406249890136727,"smoothness":6.505383094023018,"objective":5.898016875621883,"lower_bound":10.000001,"iteration_best":null,"iteration_mean":null,"evaporation":null}');
INSERT INTO "history" VALUES('b0638f274ecd4fa08409ec0828fd85ae',2,'{"iteration":2,"elapsed_seconds":0.0334005800000341,"phase":"smoothing","station_count":3,"bottleneck_time":10.000001,"efficiency":0.5466666453333354,"smoothness":5.5617751123180685,"objective":4.910488997719293,"lower_bound":10.000001,"iteration_best":null,"iteration_mean":null,"evaporation":null}');
INSERT INTO "history" VALUES('b0638f274ecd4fa08409ec0828fd85ae',3,'{"iteration":3,"elapsed_seconds":0.035098962000006395,"phase":"smoothing","station_count":3,"bottleneck_time":10.000001,"efficiency":0.5466666453333354,"smoothness":5.5617751123180685,"objective":4.910488997719293,"lower_bound":10.000001,"iteration_best":null,"iteration_mean":null,"evaporation":null}');
INSERT INTO "history" VALUES('b0638f274ecd4fa08409ec0828fd85ae',4,'{"iteration":4,"elapsed_seconds":0.06329012700007297,"phase":"smoothing","station_count":3,"bottleneck_time":10.000001,"efficiency":0.5466666453333354,"smoothness":5.5617751123180685,"objective":4.910488997719293,"lower_bound":10.000001,"iteration_best":null,"iteration_mean":null,"evaporation":null}');
INSERT INTO "history" VALUES('e10bfe85899a446196b0a57a41864c8e',1,'{"iteration":1,"elapsed_seconds":0.0006645669999443271,"phase":"start","station_count":3,"bottleneck_time":10.000001,"efficiency":0.43733336,"smoothness":5.5617751123180685,"objective":3.928391591014555,"lower_bound":2,"iteration_best":null,"iteration_mean":null,"evaporation":null}');
INSERT INTO "history" VALUES('e10bfe85899a446196b0a57a41864c8e',2,'{"iteration":2,"elapsed_seconds":0.002673089000040818,"phase":"smoothing","station_count":3,"bottleneck_time":10.000001,"efficiency":0.43733336,"smoothness":5.5617751123180685,"objective":3.928391591014555,"lower_bound":2,"iteration_best":null,"iteration_mean":null,"evaporation":null}');
CREATE TABLE idempotency_keys (
	scope TEXT NOT NULL, 
	"key" TEXT NOT NULL, 
	created_at DATETIME NOT NULL, 
	fingerprint TEXT NOT NULL, 
	answer JSON NOT NULL, 
	CONSTRAINT pk_idempotency_keys PRIMARY KEY (scope, "key")
);
INSERT INTO "idempotency_keys" VALUES('f40f3ee77653 /api/v1/runs','order-17','2026-12-21 15:44:58.100048','bf9a4fee3a957df86a2ced7ebadd870aa7e9a1abe7623718d9d585a79e65bb9f','{"status": 202, "location": "/api/v1/runs/7ab18837-60d2-4391-ab24-658f773c145b", "body": {"id": "7ab18837-60d2-4391-ab24-658f773c145b", "problem_id": "56693e28-b42e-427b-b108-57e881e26ee2", "sweep_id": null, "line": "Bench 1", "label": null, "status": "queued", "options": {"cycle_time": 10, "stations": null, "algorithm": "rpw", "seed": 0, "time_limit": 10.0, "iterations": 1, "threads": 1, "smooth": true, "params": {}, "max_moves": null, "mix_rule": "every_model", "confidence": null}, "solver_version": "0.1.0", "created_at": "2026-12-21T15:44:58.101975Z", "started_at": null, "finished_at": null, "attempt": 0, "lost_attempts": 0, "iterations": 0, "result": null, "error": null, "error_code": null, "callback_url": null, "webhook": null}}');
CREATE TABLE problems (
	id CHAR(32) NOT NULL, 
	created_at DATETIME NOT NULL, 
	name TEXT, 
	line TEXT, 
	task_count INTEGER NOT NULL, 
	document JSON NOT NULL, 
	CONSTRAINT pk_problems PRIMARY KEY (id)
);
INSERT INTO "problems" VALUES('8ef22c98fe484a10a0e8f032e87c6b0f','2026-12-21 15:44:51.815266','Stool','Bench 1',4,'{"name": "Stool", "line": "Bench 1", "cycle_time": 10, "tasks": [{"id": "seat", "time": 6, "predecessors": []}, {"id": "legs", "time": 4, "predecessors": ["seat"]}, {"id": "rungs", "time": 7, "predecessors": ["legs"]}, {"id": "feet", "time": 2.5, "predecessors": ["legs"]}]}');
INSERT INTO "problems" VALUES('56693e28b42e427bb10857e881e26ee2','2026-12-21 15:44:58.101670','凳子, rev ''B''','Bench 1',4,'{"name": "\u51f3\u5b50, rev ''B''", "line": "Bench 1", "cycle_time": 10, "tasks": [{"id": "seat", "time": 6, "predecessors": []}, {"id": "legs", "time": 4, "predecessors": ["seat"]}, {"id": "rungs", "time": 7, "predecessors": ["legs"]}, {"id": "feet", "time": 2.5, "predecessors": ["legs"]}]}');
INSERT INTO "problems" VALUES('297ea0cb5b144aa7b1fa85b7e255f850','2026-12-21 15:44:58.251384','Stools, two models','Bench 2',4,'{"name": "Stools, two models", "line": "Bench 2", "time_unit": "min", "cycle_time": 12.5, "stations": 3, "tasks": [{"id": "seat", "name": "Sand the seat", "time": 6, "predecessors": [], "time_stddev": 0.5}, {"id": "legs", "time": 4.000001, "predecessors": ["seat"], "current_station": 2}, {"id": "rungs", "predecessors": ["legs"], "times": {"bar": 7}, "uses": {"space": 2.5}}, {"id": "paint", "predecessors": [], "times": {"low": 3, "bar": 4.5}, "allowed_stations": [3, 4]}], "together": [["seat", "legs"]], "apart": [["rungs", "paint"]], "station_limits": {"space": 4}, "models": {"low": 60, "bar": 40}}');
CREATE TABLE runs (
	id CHAR(32) NOT NULL, 
	problem_id CHAR(32) NOT NULL, 
	sweep_id CHAR(32), 
	line TEXT, 
	algorithm TEXT NOT NULL, 
	label TEXT, 
	status TEXT NOT NULL, 
	created_at DATETIME NOT NULL, 
	started_at DATETIME, 
	finished_at DATETIME, 
	published_at DATETIME, 
	attempt INTEGER NOT NULL, 
	lost_attempts INTEGER NOT NULL, 
	lease_expires_at DATETIME, 
	worker_id CHAR(32), 
	worker_pid INTEGER, 
	cancel_requested BOOLEAN NOT NULL, 
	iterations INTEGER NOT NULL, 
	callback_url TEXT, 
	webhook_due_at DATETIME, 
	webhook_attempts INTEGER NOT NULL, 
	webhook_delivered_at DATETIME, 
	webhook_error TEXT, 
	solver_version TEXT NOT NULL, 
	error_code TEXT, 
	error TEXT, 
	options JSON NOT NULL, 
	result JSON, 
	CONSTRAINT pk_runs PRIMARY KEY (id), 
	CONSTRAINT fk_runs_problem_id FOREIGN KEY(problem_id) REFERENCES problems (id), 
	CONSTRAINT fk_runs_sweep_id FOREIGN KEY(sweep_id) REFERENCES sweeps (id)
);
INSERT INTO "runs" VALUES('8ba728ec23f64f1498b1c0f28c54c4e8','8ef22c98fe484a10a0e8f032e87c6b0f',NULL,'Bench 1','aco',NULL,'succeeded','2026-12-21 15:44:51.931713','2026-12-21 15:44:52.064127','2026-12-21 15:44:57.711431','2026-12-21 15:44:51.931767',1,0,NULL,NULL,NULL,0,3,'http://mes.example/',NULL,1,'2026-12-21 15:44:57.766739',NULL,'0.1.0',NULL,NULL,'{"cycle_time": 10, "stations": null, "algorithm": "aco", "seed": 0, "time_limit": 10.0, "iterations": 3, "threads": 1, "smooth": true, "params": {"objective": "scaled", "efficiency_weight": 10.0, "alpha": 1.0, "beta": 2.0, "rho1": 0.1, "rho2": 1.0, "rho2_min": 0.5, "stall_iterations": 5, "ants": 4, "tau0": 1.0, "r1": 0.6, "r2": 0.3, "r3": 0.1}, "max_moves": null, "mix_rule": "every_model", "confidence": null}','{"station_count": 2, "cycle_time": 10, "bottleneck_time": 10, "efficiency": 0.975, "smoothness": 0.35355339059327373, "idle_time": 0.5, "stations": [{"number": 1, "tasks": ["seat", "legs"], "load": 10, "idle": 0}, {"number": 2, "tasks": ["rungs", "feet"], "load": 9.5, "idle": 0.5}], "algorithm": "aco", "seed": 0, "goal": "fewest_stations", "lower_bound": 2, "optimal": true, "stop_reason": "iterations", "iterations": 3, "solve_seconds": 0.012160764999975981}');
INSERT INTO "runs" VALUES('bd7f68f4a83742c682bc8660811d5a3e','8ef22c98fe484a10a0e8f032e87c6b0f',NULL,'Bench 1','rpw',NULL,'failed','2026-12-21 15:44:57.802842','2026-12-21 15:44:57.826172','2026-12-21 15:44:57.918735','2026-12-21 15:44:57.802879',1,0,NULL,NULL,NULL,0,0,NULL,NULL,0,NULL,NULL,'0.1.0','infeasible','a cycle time of 10 needs at least 2 stations, so no balance on 1 exists','{"cycle_time": 10, "stations": 1, "algorithm": "rpw", "seed": 0, "time_limit": 10.0, "iterations": 1, "threads": 1, "smooth": true, "params": {}, "max_moves": null, "mix_rule": "every_model", "confidence": null}',NULL);
INSERT INTO "runs" VALUES('861937320d0e471f9bda1d90f9f4bc65','8ef22c98fe484a10a0e8f032e87c6b0f',NULL,'Bench 1','rpw','=1+1','cancelled','2026-12-21 15:44:57.934983',NULL,'2026-12-21 15:44:57.964022','2026-12-21 15:44:57.935021',0,0,NULL,NULL,NULL,0,0,NULL,NULL,0,NULL,NULL,'0.1.0',NULL,NULL,'{"cycle_time": 10, "stations": null, "algorithm": "rpw", "seed": 0, "time_limit": 10.0, "iterations": 1, "threads": 1, "smooth": true, "params": {}, "max_moves": null, "mix_rule": "every_model", "confidence": null}',NULL);
INSERT INTO "runs" VALUES('a1ffa49c635a48dcbe971fc3a2b11d23','8ef22c98fe484a10a0e8f032e87c6b0f',NULL,'Bench 1','ga',NULL,'running','2026-12-21 15:44:58.017481','2026-12-21 15:44:58.054350',NULL,NULL,2,1,'2026-12-21 15:45:58.054396','de308710e5e94f4cb1a0e70c0fdabedc',1,0,0,NULL,NULL,0,NULL,NULL,'0.1.0',NULL,NULL,'{"cycle_time": 10, "stations": null, "algorithm": "ga", "seed": 0, "time_limit": 10.0, "iterations": 100, "threads": 1, "smooth": true, "params": {"objective": "scaled", "efficiency_weight": 10.0, "population": 50, "crossover_rate": 0.9, "mutation_rate": 0.05}, "max_moves": null, "mix_rule": "every_model", "confidence": null}',NULL);
INSERT INTO "runs" VALUES('7ab1883760d24391ab24658f773c145b','56693e28b42e427bb10857e881e26ee2',NULL,'Bench 1','rpw',NULL,'queued','2026-12-21 15:44:58.101975',NULL,NULL,'2026-12-21 15:44:58.101991',0,0,NULL,NULL,NULL,0,0,NULL,NULL,0,NULL,NULL,'0.1.0',NULL,NULL,'{"cycle_time": 10, "stations": null, "algorithm": "rpw", "seed": 0, "time_limit": 10.0, "iterations": 1, "threads": 1, "smooth": true, "params": {}, "max_moves": null, "mix_rule": "every_model", "confidence": null}',NULL);
INSERT INTO "runs" VALUES('0b7a1ba6882640e1bf7bf3f750f359ee','8ef22c98fe484a10a0e8f032e87c6b0f','395a7078f3914d4389fa4a5311f68e38','Bench 1','rpw',NULL,'succeeded','2026-12-21 15:44:58.140457','2026-12-21 15:44:58.177695','2026-12-21 15:44:58.193253','2026-12-21 15:44:58.140479',1,0,NULL,NULL,NULL,0,1,NULL,NULL,0,NULL,NULL,'0.1.0',NULL,NULL,'{"cycle_time": 12, "stations": null, "algorithm": "rpw", "seed": 0, "time_limit": 10.0, "iterations": 1, "threads": 1, "smooth": true, "params": {}, "max_moves": null, "mix_rule": "every_model", "confidence": null}','{"station_count": 2, "cycle_time": 12, "bottleneck_time": 10, "efficiency": 0.8125, "smoothness": 0.35355339059327373, "idle_time": 4.5, "stations": [{"number": 1, "tasks": ["seat", "legs"], "load": 10, "idle": 2}, {"number": 2, "tasks": ["rungs", "feet"], "load": 9.5, "idle": 2.5}], "algorithm": "rpw", "seed": 0, "goal": "fewest_stations", "lower_bound": 2, "optimal": true, "stop_reason": "iterations", "iterations": 1, "solve_seconds": 0.0007090320000315842}');
INSERT INTO "runs" VALUES('5c46106f360f458bb1bd9527a148d852','8ef22c98fe484a10a0e8f032e87c6b0f',NULL,'Bench 1','manual',NULL,'succeeded','2026-12-21 15:44:58.235514','2026-12-21 15:44:58.235580','2026-12-21 15:44:58.235588','2026-12-21 15:44:58.235593',0,0,NULL,NULL,NULL,0,0,NULL,NULL,0,NULL,NULL,'0.1.0',NULL,NULL,'{"algorithm": "manual", "stations": null, "cycle_time": 10, "max_moves": null, "mix_rule": "every_model", "confidence": null}','{"station_count": 3, "cycle_time": 10, "bottleneck_time": 7, "efficiency": 0.65, "smoothness": 0.6454972243679028, "idle_time": 10.5, "stations": [{"number": 1, "tasks": ["seat"], "load": 6, "idle": 4}, {"number": 2, "tasks": ["legs", "feet"], "load": 6.5, "idle": 3.5}, {"number": 3, "tasks": ["rungs"], "load": 7, "idle": 3}], "algorithm": "manual", "seed": 0, "goal": "fewest_stations", "lower_bound": 2, "optimal": false, "stop_reason": null, "iterations": 0, "solve_seconds": 0.0}');
INSERT INTO "runs" VALUES('70ee9bab8deb416eb3dc2e8f8cfe012f','297ea0cb5b144aa7b1fa85b7e255f850',NULL,'Bench 2','auto',NULL,'succeeded','2026-12-21 15:44:58.271813','2026-12-21 15:44:58.296727','2026-12-21 15:44:58.916322','2026-12-21 15:44:58.271849',1,0,NULL,NULL,NULL,0,5,NULL,NULL,0,NULL,NULL,'0.1.0',NULL,NULL,'{"cycle_time": 12.5, "stations": null, "algorithm": "auto", "seed": 0, "time_limit": 10.0, "iterations": null, "threads": 1, "smooth": true, "params": {"alpha": 1.0, "beta": 2.0, "rho1": 0.1, "rho2": 1.0, "rho2_min": 0.5, "stall_iterations": 5, "memory_mb": 600}, "max_moves": 1, "mix_rule": "every_model", "confidence": 0.95}','{"station_count": 3, "cycle_time": 12.5, "bottleneck_time": 10.000001, "efficiency": 0.43733336, "smoothness": 5.5617751123180685, "idle_time": 21.099999, "stations": [{"number": 2, "tasks": ["seat", "legs"], "load": 10.000001, "idle": 2.499999, "needed_time": 10.822428, "stddev": 0.5, "on_time_chance": 0.9999997133454548, "model_loads": {"low": 10.000001, "bar": 10.000001}, "model_stddevs": {"low": 0.5, "bar": 0.5}, "model_chances": {"low": 0.9999997133454547, "bar": 0.9999997133454547}, "uses": {"space": 0}}, {"number": 3, "tasks": ["rungs"], "load": 2.8, "idle": 9.7, "needed_time": 7, "stddev": 0, "on_time_chance": 1.0, "model_loads": {"low": 0, "bar": 7}, "model_stddevs": {"low": 0, "bar": 0}, "model_chances": {"low": 1.0, "bar": 1.0}, "uses": {"space": 2.5}}, {"number": 4, "tasks": ["paint"], "load": 3.6, "idle": 8.9, "needed_time": 4.5, "stddev": 0, "on_time_chance": 1.0, "model_loads": {"low": 3, "bar": 4.5}, "model_stddevs": {"low": 0, "bar": 0}, "model_chances": {"low": 1.0, "bar": 1.0}, "uses": {"space": 0}}], "on_time_chance": 0.9999997133454548, "models": [{"name": "low", "share": 0.6, "bottleneck_time": 10.000001, "efficiency": 0.34666669333333333, "smoothness": 7.047458974694402, "on_time_chance": 0.9999997133454547}, {"name": "bar", "share": 0.4, "bottleneck_time": 10.000001, "efficiency": 0.57333336, "smoothness": 3.617089852353777, "on_time_chance": 0.9999997133454547}], "overruns": [], "moves": [], "before": {"station_count": 1, "cycle_time": 12.5, "bottleneck_time": 4.000001, "efficiency": 0.32000008, "smoothness": 0.0, "idle_time": 8.499999, "stations": [{"number": 2, "tasks": ["legs"], "load": 4.000001, "idle": 8.499999, "needed_time": 4.000001, "stddev": 0, "on_time_chance": 1.0, "model_loads": {"low": 4.000001, "bar": 4.000001}, "model_stddevs": {"low": 0, "bar": 0}, "model_chances": {"low": 1.0, "bar": 1.0}, "uses": {"space": 0}}], "on_time_chance": 1.0, "models": [{"name": "low", "share": 0.6, "bottleneck_time": 4.000001, "efficiency": 0.32000008, "smoothness": 0.0, "on_time_chance": 1.0}, {"name": "bar", "share": 0.4, "bottleneck_time": 4.000001, "efficiency": 0.32000008, "smoothness": 0.0, "on_time_chance": 1.0}], "overruns": [], "valid": true, "violations": []}, "algorithm": "auto", "seed": 0, "goal": "fewest_stations", "lower_bound": 3, "optimal": true, "stop_reason": "optimal", "iterations": 5, "solve_seconds": 0.08508876000007604}');
INSERT INTO "runs" VALUES('b0638f274ecd4fa08409ec0828fd85ae','297ea0cb5b144aa7b1fa85b7e255f850',NULL,'Bench 2','auto',NULL,'succeeded','2026-12-21 15:44:58.954122','2026-12-21 15:44:58.980692','2026-12-21 15:44:59.073636','2026-12-21 15:44:58.954171',1,0,NULL,NULL,NULL,0,4,NULL,NULL,0,NULL,NULL,'0.1.0',NULL,NULL,'{"cycle_time": null, "stations": 3, "algorithm": "auto", "seed": 7, "time_limit": 10.0, "iterations": null, "threads": 2, "smooth": true, "params": {"alpha": 1.0, "beta": 2.0, "rho1": 0.1, "rho2": 1.0, "rho2_min": 0.5, "stall_iterations": 5, "memory_mb": 600}, "max_moves": null, "mix_rule": "average", "confidence": null}','{"station_count": 3, "cycle_time": 10.000001, "bottleneck_time": 10.000001, "efficiency": 0.5466666453333354, "smoothness": 5.5617751123180685, "idle_time": 13.600002, "stations": [{"number": 1, "tasks": ["seat", "legs"], "load": 10.000001, "idle": 0, "needed_time": 10.000001, "stddev": 0.5, "on_time_chance": 0.5, "model_loads": {"low": 10.000001, "bar": 10.000001}, "model_stddevs": {"low": 0.5, "bar": 0.5}, "model_chances": {"low": 0.5, "bar": 0.5}, "uses": {"space": 0}}, {"number": 2, "tasks": ["rungs"], "load": 2.8, "idle": 7.200001, "needed_time": 2.8, "stddev": 0, "on_time_chance": 1.0, "model_loads": {"low": 0, "bar": 7}, "model_stddevs": {"low": 0, "bar": 0}, "model_chances": {"low": 1.0, "bar": 1.0}, "uses": {"space": 2.5}}, {"number": 3, "tasks": ["paint"], "load": 3.6, "idle": 6.400001, "needed_time": 3.6, "stddev": 0, "on_time_chance": 1.0, "model_loads": {"low": 3, "bar": 4.5}, "model_stddevs": {"low": 0, "bar": 0}, "model_chances": {"low": 1.0, "bar": 1.0}, "uses": {"space": 0}}], "on_time_chance": 0.5, "models": [{"name": "low", "share": 0.6, "bottleneck_time": 10.000001, "efficiency": 0.43333332333333435, "smoothness": 7.047458974694402, "on_time_chance": 0.5}, {"name": "bar", "share": 0.4, "bottleneck_time": 10.000001, "efficiency": 0.7166666283333372, "smoothness": 3.617089852353777, "on_time_chance": 0.5}], "overruns": [], "moves": [{"task": "legs", "from_station": 2, "to_station": 1}], "before": {"station_count": 1, "cycle_time": 4.000001, "bottleneck_time": 4.000001, "efficiency": 1.0, "smoothness": 0.0, "idle_time": 0, "stations": [{"number": 2, "tasks": ["legs"], "load": 4.000001, "idle": 0, "needed_time": 4.000001, "stddev": 0, "on_time_chance": 1.0, "model_loads": {"low": 4.000001, "bar": 4.000001}, "model_stddevs": {"low": 0, "bar": 0}, "model_chances": {"low": 1.0, "bar": 1.0}, "uses": {"space": 0}}], "on_time_chance": 1.0, "models": [{"name": "low", "share": 0.6, "bottleneck_time": 4.000001, "efficiency": 1.0, "smoothness": 0.0, "on_time_chance": 1.0}, {"name": "bar", "share": 0.4, "bottleneck_time": 4.000001, "efficiency": 1.0, "smoothness": 0.0, "on_time_chance": 1.0}], "overruns": [], "valid": true, "violations": []}, "algorithm": "auto", "seed": 7, "goal": "shortest_cycle", "lower_bound": 10.000001, "optimal": true, "stop_reason": "optimal", "iterations": 4, "solve_seconds": 0.06419717300002503}');
INSERT INTO "runs" VALUES('e10bfe85899a446196b0a57a41864c8e','297ea0cb5b144aa7b1fa85b7e255f850',NULL,'Bench 2','auto',NULL,'succeeded','2026-12-21 15:44:59.105854','2026-12-21 15:44:59.122500','2026-12-21 15:44:59.157615','2026-12-21 15:44:59.105924',1,0,NULL,NULL,NULL,0,2,NULL,NULL,0,NULL,NULL,'0.1.0',NULL,NULL,'{"cycle_time": 12.5, "stations": 3, "algorithm": "auto", "seed": 0, "time_limit": 10.0, "iterations": null, "threads": 1, "smooth": true, "params": {"alpha": 1.0, "beta": 2.0, "rho1": 0.1, "rho2": 1.0, "rho2_min": 0.5, "stall_iterations": 5, "memory_mb": 600}, "max_moves": null, "mix_rule": "every_model", "confidence": null}','{"station_count": 3, "cycle_time": 12.5, "bottleneck_time": 10.000001, "efficiency": 0.43733336, "smoothness": 5.5617751123180685, "idle_time": 21.099999, "stations": [{"number": 1, "tasks": ["seat", "legs"], "load": 10.000001, "idle": 2.499999, "needed_time": 10.000001, "stddev": 0.5, "on_time_chance": 0.9999997133454548, "model_loads": {"low": 10.000001, "bar": 10.000001}, "model_stddevs": {"low": 0.5, "bar": 0.5}, "model_chances": {"low": 0.9999997133454547, "bar": 0.9999997133454547}, "uses": {"space": 0}}, {"number": 2, "tasks": ["rungs"], "load": 2.8, "idle": 9.7, "needed_time": 7, "stddev": 0, "on_time_chance": 1.0, "model_loads": {"low": 0, "bar": 7}, "model_stddevs": {"low": 0, "bar": 0}, "model_chances": {"low": 1.0, "bar": 1.0}, "uses": {"space": 2.5}}, {"number": 3, "tasks": ["paint"], "load": 3.6, "idle": 8.9, "needed_time": 4.5, "stddev": 0, "on_time_chance": 1.0, "model_loads": {"low": 3, "bar": 4.5}, "model_stddevs": {"low": 0, "bar": 0}, "model_chances": {"low": 1.0, "bar": 1.0}, "uses": {"space": 0}}], "on_time_chance": 0.9999997133454548, "models": [{"name": "low", "share": 0.6, "bottleneck_time": 10.000001, "efficiency": 0.34666669333333333, "smoothness": 7.047458974694402, "on_time_chance": 0.9999997133454547}, {"name": "bar", "share": 0.4, "bottleneck_time": 10.000001, "efficiency": 0.57333336, "smoothness": 3.617089852353777, "on_time_chance": 0.9999997133454547}], "overruns": [], "moves": [{"task": "legs", "from_station": 2, "to_station": 1}], "before": {"station_count": 1, "cycle_time": 12.5, "bottleneck_time": 4.000001, "efficiency": 0.32000008, "smoothness": 0.0, "idle_time": 8.499999, "stations": [{"number": 2, "tasks": ["legs"], "load": 4.000001, "idle": 8.499999, "needed_time": 4.000001, "stddev": 0, "on_time_chance": 1.0, "model_loads": {"low": 4.000001, "bar": 4.000001}, "model_stddevs": {"low": 0, "bar": 0}, "model_chances": {"low": 1.0, "bar": 1.0}, "uses": {"space": 0}}], "on_time_chance": 1.0, "models": [{"name": "low", "share": 0.6, "bottleneck_time": 4.000001, "efficiency": 0.32000008, "smoothness": 0.0, "on_time_chance": 1.0}, {"name": "bar", "share": 0.4, "bottleneck_time": 4.000001, "efficiency": 0.32000008, "smoothness": 0.0, "on_time_chance": 1.0}], "overruns": [], "valid": true, "violations": []}, "algorithm": "auto", "seed": 0, "goal": "smoothest", "lower_bound": 2, "optimal": true, "stop_reason": "optimal", "iterations": 2, "solve_seconds": 0.019163321999940308}');
INSERT INTO "runs" VALUES('07a109fe78474bd987aebbb162ef7b30','297ea0cb5b144aa7b1fa85b7e255f850',NULL,'Bench 2','auto','waits for a later version','queued','2026-12-21 15:44:59.193664',NULL,NULL,'2026-12-21 15:44:59.193760',0,0,NULL,NULL,NULL,0,0,NULL,NULL,0,NULL,NULL,'0.1.0',NULL,NULL,'{"cycle_time": 11, "stations": null, "algorithm": "auto", "seed": 0, "time_limit": 10.0, "iterations": null, "threads": 1, "smooth": true, "params": {"alpha": 1.0, "beta": 2.0, "rho1": 0.1, "rho2": 1.0, "rho2_min": 0.5, "stall_iterations": 5, "memory_mb": 600}, "max_moves": null, "mix_rule": "every_model", "confidence": null}',NULL);
CREATE TABLE sign_ins (
	digest TEXT NOT NULL, 
	key_id TEXT NOT NULL, 
	expires_at DATETIME NOT NULL, 
	CONSTRAINT pk_sign_ins PRIMARY KEY (digest), 
	CONSTRAINT fk_sign_ins_key_id FOREIGN KEY(key_id) REFERENCES api_keys (id)
);
INSERT INTO "sign_ins" VALUES('5aac66b6381a96f999a6f30d578c57563a7ad5081213719a7f5074daaea36a67','f40f3ee77653','2126-11-27 15:44:51.495257');
CREATE TABLE sweeps (
	id CHAR(32) NOT NULL, 
	problem_id CHAR(32) NOT NULL, 
	line TEXT, 
	label TEXT, 
	created_at DATETIME NOT NULL, 
	options JSON NOT NULL, 
	vary JSON NOT NULL, 
	CONSTRAINT pk_sweeps PRIMARY KEY (id), 
	CONSTRAINT fk_sweeps_problem_id FOREIGN KEY(problem_id) REFERENCES problems (id) ON DELETE CASCADE
);
INSERT INTO "sweeps" VALUES('395a7078f3914d4389fa4a5311f68e38','8ef22c98fe484a10a0e8f032e87c6b0f','Bench 1',NULL,'2026-12-21 15:44:58.139811','{"algorithm": "rpw"}','{"cycle_time": [12]}');
CREATE TABLE tallies (
	name TEXT NOT NULL, 
	bucket TEXT NOT NULL, 
	count BIGINT NOT NULL, 
	total DOUBLE NOT NULL, 
	CONSTRAINT pk_tallies PRIMARY KEY (name, bucket)
);
INSERT INTO "tallies" VALUES('ended','succeeded',5,0.0);
INSERT INTO "tallies" VALUES('solve','10.0',1,5.647304);
INSERT INTO "tallies" VALUES('wait','0.5',1,0.132414);
INSERT INTO "tallies" VALUES('ended','failed',1,0.0);
INSERT INTO "tallies" VALUES('solve','0.1',2,0.185507);
INSERT INTO "tallies" VALUES('wait','0.05',5,0.128698);
INSERT INTO "tallies" VALUES('ended','cancelled',1,0.0);
INSERT INTO "tallies" VALUES('retries','worker_lost',1,0.0);
INSERT INTO "tallies" VALUES('solve','0.05',2,0.050673);
INSERT INTO "tallies" VALUES('solve','1.0',1,0.619595);
CREATE TABLE workers (
	id CHAR(32) NOT NULL, 
	slots INTEGER NOT NULL, 
	expires_at DATETIME NOT NULL, 
	CONSTRAINT pk_workers PRIMARY KEY (id)
);
INSERT INTO "workers" VALUES('ce0911d7689c4a048afd5c9b8407b52c',2,'2026-12-21 15:45:06.539148');
CREATE INDEX ix_idempotency_keys_created_at ON idempotency_keys (created_at);
CREATE INDEX ix_problems_created_at ON problems (created_at, id);
CREATE INDEX ix_problems_line ON problems (line, created_at, id);
CREATE INDEX ix_sweeps_created_at ON sweeps (created_at, id);
CREATE INDEX ix_sweeps_line ON sweeps (line, created_at, id);
CREATE INDEX ix_sweeps_problem_id ON sweeps (problem_id, created_at, id);
CREATE INDEX ix_runs_algorithm ON runs (algorithm, created_at, id);
CREATE INDEX ix_runs_created_at ON runs (created_at, id);
CREATE INDEX ix_runs_label ON runs (label, created_at, id);
CREATE INDEX ix_runs_line ON runs (line, created_at, id);
CREATE INDEX ix_runs_problem_id ON runs (problem_id, created_at, id);
CREATE INDEX ix_runs_status ON runs (status, created_at, id);
CREATE INDEX ix_runs_sweep_id ON runs (sweep_id, created_at, id);
CREATE INDEX ix_runs_webhook_due_at ON runs (webhook_due_at) WHERE webhook_due_at IS NOT NULL;
COMMIT;
