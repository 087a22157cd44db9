BEGIN TRANSACTION;
CREATE TABLE account_words (
	word TEXT NOT NULL, 
	account_id INTEGER NOT NULL, 
	all_words TEXT NOT NULL, 
	CONSTRAINT pk_account_words PRIMARY KEY (word, account_id, all_words)
);
INSERT INTO "account_words" VALUES('1000002',2,' sample 1000002 street ');
INSERT INTO "account_words" VALUES('1000003',3,' sample 1000003 street ');
INSERT INTO "account_words" VALUES('1000004',4,' sample 1000004 street ');
INSERT INTO "account_words" VALUES('1000005',5,' sample 1000005 street ');
INSERT INTO "account_words" VALUES('1000006',6,' sample 1000006 street ');
INSERT INTO "account_words" VALUES('1000007',7,' sample 1000007 street ');
INSERT INTO "account_words" VALUES('1000008',8,' sample 1000008 street ');
INSERT INTO "account_words" VALUES('1000009',9,' sample 1000009 street ');
INSERT INTO "account_words" VALUES('1000010',10,' sample 1000010 street ');
INSERT INTO "account_words" VALUES('1000011',11,' sample 1000011 street ');
INSERT INTO "account_words" VALUES('1000012',12,' sample 1000012 street ');
INSERT INTO "account_words" VALUES('1000013',13,' sample 1000013 street ');
INSERT INTO "account_words" VALUES('1000014',14,' sample 1000014 street ');
INSERT INTO "account_words" VALUES('ani',1,' ani orinakyan sample street ');
INSERT INTO "account_words" VALUES('orinakyan',1,' ani orinakyan sample street ');
INSERT INTO "account_words" VALUES('sample',1,' ani orinakyan sample street ');
INSERT INTO "account_words" VALUES('sample',2,' sample 1000002 street ');
INSERT INTO "account_words" VALUES('sample',3,' sample 1000003 street ');
INSERT INTO "account_words" VALUES('sample',4,' sample 1000004 street ');
INSERT INTO "account_words" VALUES('sample',5,' sample 1000005 street ');
INSERT INTO "account_words" VALUES('sample',6,' sample 1000006 street ');
INSERT INTO "account_words" VALUES('sample',7,' sample 1000007 street ');
INSERT INTO "account_words" VALUES('sample',8,' sample 1000008 street ');
INSERT INTO "account_words" VALUES('sample',9,' sample 1000009 street ');
INSERT INTO "account_words" VALUES('sample',10,' sample 1000010 street ');
INSERT INTO "account_words" VALUES('sample',11,' sample 1000011 street ');
INSERT INTO "account_words" VALUES('sample',12,' sample 1000012 street ');
INSERT INTO "account_words" VALUES('sample',13,' sample 1000013 street ');
INSERT INTO "account_words" VALUES('sample',14,' sample 1000014 street ');
INSERT INTO "account_words" VALUES('street',1,' ani orinakyan sample street ');
INSERT INTO "account_words" VALUES('street',2,' sample 1000002 street ');
INSERT INTO "account_words" VALUES('street',3,' sample 1000003 street ');
INSERT INTO "account_words" VALUES('street',4,' sample 1000004 street ');
INSERT INTO "account_words" VALUES('street',5,' sample 1000005 street ');
INSERT INTO "account_words" VALUES('street',6,' sample 1000006 street ');
INSERT INTO "account_words" VALUES('street',7,' sample 1000007 street ');
INSERT INTO "account_words" VALUES('street',8,' sample 1000008 street ');
INSERT INTO "account_words" VALUES('street',9,' sample 1000009 street ');
INSERT INTO "account_words" VALUES('street',10,' sample 1000010 street ');
INSERT INTO "account_words" VALUES('street',11,' sample 1000011 street ');
INSERT INTO "account_words" VALUES('street',12,' sample 1000012 street ');
INSERT INTO "account_words" VALUES('street',13,' sample 1000013 street ');
INSERT INTO "account_words" VALUES('street',14,' sample 1000014 street ');
CREATE TABLE accounts (
	id INTEGER NOT NULL, 
	card TEXT NOT NULL, 
	name TEXT NOT NULL, 
	address TEXT NOT NULL, 
	phone TEXT, 
	language TEXT NOT NULL, 
	tariff_group TEXT NOT NULL, 
	zones INTEGER NOT NULL, 
	ratio BIGINT NOT NULL, 
	max_kw BIGINT, 
	reversible BOOLEAN NOT NULL, 
	losses_kwh BIGINT NOT NULL, 
	opening_balance BIGINT NOT NULL, 
	opening_surplus_day BIGINT NOT NULL, 
	opening_surplus_night BIGINT NOT NULL, 
	bill_from INTEGER, 
	created_at DATETIME NOT NULL, 
	CONSTRAINT pk_accounts PRIMARY KEY (id), 
	CONSTRAINT uq_accounts_card UNIQUE (card)
);
INSERT INTO "accounts" VALUES(1,'1000001','Անի Օրինակյան','Sample street','+37499000001','en','residential',2,1000,10000,1,0,150050,0,0,NULL,'2026-01-01 06:00:00.023990');
INSERT INTO "accounts" VALUES(2,'1000002','Sample 1000002','Sample street','+37499000002','hy','residential',2,1000,10000,1,0,0,0,0,NULL,'2026-01-01 06:00:00.023990');
INSERT INTO "accounts" VALUES(3,'1000003','Sample 1000003','Sample street','+37499000003','en','lv',1,20000,10000,1,15000,0,0,0,NULL,'2026-01-01 06:00:00.023990');
INSERT INTO "accounts" VALUES(4,'1000004','Sample 1000004','Sample street','+37499000004','en','residential',2,1000,10000,1,0,0,40000,0,NULL,'2026-01-01 06:00:00.023990');
INSERT INTO "accounts" VALUES(5,'1000005','Sample 1000005','Sample street','+37499000005','en','residential',2,1000,10000,1,0,0,0,0,NULL,'2026-01-01 06:00:00.023990');
INSERT INTO "accounts" VALUES(6,'1000006','Sample 1000006','Sample street','+37499000006','en','residential',2,1000,10000,1,0,0,0,0,NULL,'2026-01-01 06:00:00.023990');
INSERT INTO "accounts" VALUES(7,'1000007','Sample 1000007','Sample street','+37499000007','en','residential',2,1000,10000,1,0,0,0,0,NULL,'2026-01-01 06:00:00.023990');
INSERT INTO "accounts" VALUES(8,'1000008','Sample 1000008','Sample street','+37499000008','en','vulnerable',2,1000,10000,1,0,0,0,0,NULL,'2026-01-01 06:00:00.023990');
INSERT INTO "accounts" VALUES(9,'1000009','Sample 1000009','Sample street','+37499000009','en','residential',2,1000,10000,1,0,0,0,0,NULL,'2026-01-01 06:00:00.023990');
INSERT INTO "accounts" VALUES(10,'1000010','Sample 1000010','Sample street','+37499000010','en','residential',2,1000,10000,1,0,0,0,0,NULL,'2026-01-01 06:00:00.023990');
INSERT INTO "accounts" VALUES(11,'1000011','Sample 1000011','Sample street','+37499000011','en','residential',2,1000,10000,1,0,0,0,0,NULL,'2026-01-01 06:00:00.023990');
INSERT INTO "accounts" VALUES(12,'1000012','Sample 1000012','Sample street','+37499000012','en','residential',2,1000,10000,1,0,0,0,0,NULL,'2026-01-01 06:00:00.023990');
INSERT INTO "accounts" VALUES(13,'1000013','Sample 1000013','Sample street','+37499000013','en','residential',2,1000,10000,1,0,0,0,0,NULL,'2026-01-01 06:00:00.023990');
INSERT INTO "accounts" VALUES(14,'1000014','Sample 1000014','Sample street','+37499000014','en','residential',2,1000,10000,1,0,0,0,0,NULL,'2026-01-01 06:00:00.023990');
CREATE TABLE adjustments (
	id INTEGER NOT NULL, 
	account_id INTEGER NOT NULL, 
	"key" TEXT NOT NULL, 
	kind TEXT NOT NULL, 
	amount BIGINT NOT NULL, 
	kwh BIGINT, 
	month INTEGER, 
	rule TEXT NOT NULL, 
	cause TEXT NOT NULL, 
	note TEXT NOT NULL, 
	steps JSON NOT NULL, 
	reverses_id INTEGER, 
	posted_at DATETIME NOT NULL, 
	posted_by TEXT NOT NULL, 
	CONSTRAINT pk_adjustments PRIMARY KEY (id), 
	CONSTRAINT fk_adjustments_account_id FOREIGN KEY(account_id) REFERENCES accounts (id), 
	CONSTRAINT fk_adjustments_reverses_id FOREIGN KEY(reverses_id) REFERENCES adjustments (id), 
	CONSTRAINT uq_adjustments_account_id_key UNIQUE (account_id, "key"), 
	CONSTRAINT uq_adjustments_reverses_id UNIQUE (reverses_id)
);
INSERT INTO "adjustments" VALUES(1,3,'late:2026-01:0','late_penalty',56154,NULL,202601,'87','lateness','','[{"name":"late_first_day","provision":"contract 21","values":{"first_day":"2026-02-20","earliest":"2026-02-20","due":"2026-02-11","percent":"0.1"}},{"name":"late_days","provision":"contract 21","values":{"first":"2026-02-20","last":"2026-03-03","count":12,"unpaid":"46795.00","percent":"0.1"}},{"name":"late_total","provision":"contract 21","values":{"as_of":"2026-03-03","penalty":"561.54","cap":"4679.50","percent":"10","overdue":"46795.00"}}]',NULL,'2026-03-04 06:00:00.002764','system:luys');
INSERT INTO "adjustments" VALUES(2,2,'revision:1','correction',-370712,-69000,202602,'91','case:100016','','[{"name":"metering.import","provision":"73","values":{"zone":"day","meter":"","old":"1184","old_on":"2026-02-01","new":"1300","new_on":"2026-03-01","advance":"116"}},{"name":"metering.import","provision":"73","values":{"zone":"night","meter":"","old":"1064","old_on":"2026-02-01","new":"1129","new_on":"2026-03-01","advance":"65"}},{"name":"metering.used","provision":"73","values":{"kwh":"181","day":"116","night":"65"}},{"name":"band_lowest","provision":"80","values":{"group":"residential","kwh":"181","over":"0","up_to":"200","since":"2022-02-01"}},{"name":"energy","provision":"80","values":{"kwh":"116","rate":"46.48","amount":"5391.68","zone":"day"}},{"name":"energy","provision":"80","values":{"kwh":"65","rate":"36.48","amount":"2371.20","zone":"night"}},{"name":"books.step.difference","provision":"91","values":{"month":"2026-02","cost":"7762.88","before":"11470.00","amount":"-3707.12"}}]',NULL,'2026-03-05 06:00:00.574788','api:key-f6d4dc28');
INSERT INTO "adjustments" VALUES(3,2,'overbilled:2026-02','distributor_penalty',-250000,NULL,202602,'103(1)','case:100016','','[{"name":"books.step.overbilled","provision":"103(1)","values":{}},{"name":"owed_average","provision":"104.1","values":{"months":12,"discovery":"2026-03","count":2,"average":"9529.48"}},{"name":"owed_capped","provision":"104","values":{"percent":"50","share":"4764.74","cap":"2500.00","penalty":"2500.00"}}]',NULL,'2026-03-05 06:00:00.574788','api:key-f6d4dc28');
INSERT INTO "adjustments" VALUES(4,11,'breach:1','distributor_penalty',-197484,NULL,NULL,'103(4)','staff','A late contract.','[{"name":"books.step.breach","provision":"103(4)","values":{}},{"name":"owed_average","provision":"104.1","values":{"months":12,"discovery":"2026-03","count":1,"average":"3949.68"}},{"name":"owed","provision":"104","values":{"percent":"50","share":"1974.84","cap":"2500.00","penalty":"1974.84"}}]',NULL,'2026-03-05 06:00:00.681928','api:key-f6d4dc28');
INSERT INTO "adjustments" VALUES(5,3,'tampering:1','tampering_penalty',1069600,NULL,NULL,'98','recalculation:1','The seal was cut.','[{"name":"tampering_by_customer","provision":"98","values":{"multiple":5,"cost":"2139.20","penalty":"10696.00"}},{"name":"tampering_agreed","provision":"98","values":{}}]',NULL,'2026-03-05 06:00:00.800194','api:key-f6d4dc28');
INSERT INTO "adjustments" VALUES(6,3,'late-case:100040','distributor_penalty',-250000,NULL,NULL,'103(3)','case:100040','','[{"name":"books.step.breach","provision":"103(3)","values":{}},{"name":"owed_average","provision":"104.1","values":{"months":12,"discovery":"2026-03","count":2,"average":"47864.60"}},{"name":"owed_capped","provision":"104","values":{"percent":"50","share":"23932.30","cap":"2500.00","penalty":"2500.00"}}]',NULL,'2026-03-25 06:00:00.041300','system:luys');
INSERT INTO "adjustments" VALUES(7,3,'recalculation:1:0','recalculation',213920,40000,202603,'97','recalculation:1','','[{"name":"chose_memory","provision":"94(2)","values":{}},{"name":"recalc_memory","provision":"94(2)","values":{"memory":"140","metered":"100"}},{"name":"recalc_add","provision":"94(2)","values":{"kwh":"40"}},{"name":"recalc_band","provision":"97","values":{"month":"2026-03","kwh":"955"}},{"name":"recalc_zone_rate","provision":"97","values":{"zone":"day","kwh":"40","rate":"53.48"}},{"name":"recalc_cost","provision":"97","values":{"amount":"2139.20"}}]',NULL,'2026-04-04 06:00:00.003659','system:luys');
INSERT INTO "adjustments" VALUES(8,3,'late:2026-01:1','late_penalty',145065,NULL,202601,'87','lateness','','[{"name":"late_first_day","provision":"contract 21","values":{"first_day":"2026-02-20","earliest":"2026-02-20","due":"2026-02-11","percent":"0.1"}},{"name":"late_days","provision":"contract 21","values":{"first":"2026-02-20","last":"2026-04-03","count":43,"unpaid":"46795.00","percent":"0.1"}},{"name":"late_total","provision":"contract 21","values":{"as_of":"2026-04-03","penalty":"2012.19","cap":"4679.50","percent":"10","overdue":"46795.00"}},{"name":"books.step.late_rest","provision":null,"values":{"billed":"561.54","amount":"1450.65"}}]',NULL,'2026-04-04 06:00:00.003659','system:luys');
INSERT INTO "adjustments" VALUES(9,3,'late:2026-02:0','late_penalty',73401,NULL,202602,'87','lateness','','[{"name":"late_first_day","provision":"contract 21","values":{"first_day":"2026-03-20","earliest":"2026-03-20","due":"2026-03-11","percent":"0.1"}},{"name":"late_days","provision":"contract 21","values":{"first":"2026-03-20","last":"2026-04-03","count":15,"unpaid":"48934.20","percent":"0.1"}},{"name":"late_total","provision":"contract 21","values":{"as_of":"2026-04-03","penalty":"734.01","cap":"4893.42","percent":"10","overdue":"48934.20"}}]',NULL,'2026-04-04 06:00:00.003659','system:luys');
INSERT INTO "adjustments" VALUES(10,3,'waiver:6','distributor_penalty',250000,NULL,NULL,'106','case:100040','An earthquake','[{"name":"owed_waived","provision":"106","values":{}}]',6,'2026-04-05 06:00:00.117421','api:key-f6d4dc28');
INSERT INTO "adjustments" VALUES(11,13,'revision:2','correction',-90112,-19000,202603,'91','quantity','','[{"name":"metering.reported","provision":"75","values":{}},{"name":"metering.used","provision":"73","values":{"kwh":"285","day":"190","night":"95"}},{"name":"band_middle","provision":"80","values":{"group":"residential","kwh":"285","over":"200","up_to":"400","since":"2022-02-01"}},{"name":"energy","provision":"80","values":{"kwh":"190","rate":"48.48","amount":"9211.20","zone":"day"}},{"name":"energy","provision":"80","values":{"kwh":"95","rate":"38.48","amount":"3655.60","zone":"night"}},{"name":"books.step.difference","provision":"91","values":{"month":"2026-03","cost":"12866.80","before":"13767.92","amount":"-901.12"}}]',NULL,'2026-04-05 06:00:00.169421','api:key-f6d4dc28');
INSERT INTO "adjustments" VALUES(12,13,'overbilled:2026-03','distributor_penalty',-250000,NULL,202603,'103(1)','quantity','','[{"name":"books.step.overbilled","provision":"103(1)","values":{}},{"name":"owed_average","provision":"104.1","values":{"months":12,"discovery":"2026-04","count":3,"average":"13293.63"}},{"name":"owed_capped","provision":"104","values":{"percent":"50","share":"6646.81","cap":"2500.00","penalty":"2500.00"}}]',NULL,'2026-04-05 06:00:00.169421','api:key-f6d4dc28');
INSERT INTO "adjustments" VALUES(13,5,'revision:3','correction',-33089,-7119,202603,'91','group','','[{"name":"metering.import","provision":"73","values":{"zone":"day","meter":"","old":"1249","old_on":"2026-03-01","new":"1376","new_on":"2026-04-01","advance":"127"}},{"name":"metering.import","provision":"73","values":{"zone":"night","meter":"","old":"1169","old_on":"2026-03-01","new":"1256","new_on":"2026-04-01","advance":"87"}},{"name":"metering.export","provision":"73","values":{"zone":"day","meter":"","old":"1529","old_on":"2026-03-01","new":"1796","new_on":"2026-04-01","advance":"267"}},{"name":"metering.export","provision":"73","values":{"zone":"night","meter":"","old":"1000","old_on":"2026-03-01","new":"1000","new_on":"2026-04-01","advance":"0"}},{"name":"metering.used","provision":"73","values":{"kwh":"214","day":"127","night":"87"}},{"name":"netting_own_import","provision":"88.9","values":{"kwh":"214","day":"127","night":"87"}},{"name":"netting_own_export","provision":"88.9","values":{"kwh":"267","day":"267","night":"0"}},{"name":"netting_share","provision":"88.15","values":{"kwh":"137.109","day":"50.109","night":"87"}},{"name":"band_lowest","provision":"80","values":{"group":"residential","kwh":"137.109","over":"0","up_to":"200","since":"2022-02-01"}},{"name":"energy","provision":"88.21","values":{"kwh":"50.109","rate":"46.48","amount":"2329.07","zone":"day"}},{"name":"energy","provision":"88.21","values":{"kwh":"87","rate":"36.48","amount":"3173.76","zone":"night"}},{"name":"books.step.difference","provision":"91","values":{"month":"2026-03","cost":"5502.83","before":"5833.72","amount":"-330.89"}}]',NULL,'2026-04-05 06:00:00.240732','api:key-f6d4dc28');
INSERT INTO "adjustments" VALUES(14,6,'revision:4','correction',-174599,-35526,202603,'91','reading:54','','[{"name":"metering.import","provision":"73","values":{"zone":"day","meter":"","old":"1629","old_on":"2026-03-01","new":"1901","new_on":"2026-04-01","advance":"272"}},{"name":"metering.import","provision":"73","values":{"zone":"night","meter":"","old":"1049","old_on":"2026-03-01","new":"1076","new_on":"2026-04-01","advance":"27"}},{"name":"metering.used","provision":"73","values":{"kwh":"299","day":"272","night":"27"}},{"name":"netting_own_import","provision":"88.9","values":{"kwh":"299","day":"272","night":"27"}},{"name":"netting_share","provision":"88.15","values":{"kwh":"134.32","day":"107.32","night":"27"}},{"name":"netting_distributed","provision":"81.1","values":{"kwh":"164.68","day":"164.68","night":"0"}},{"name":"band_lowest","provision":"80","values":{"group":"residential","kwh":"134.32","over":"0","up_to":"200","since":"2022-02-01"}},{"name":"energy","provision":"88.21","values":{"kwh":"107.32","rate":"46.48","amount":"4988.23","zone":"day"}},{"name":"energy","provision":"88.21","values":{"kwh":"27","rate":"36.48","amount":"984.96","zone":"night"}},{"name":"distribution","provision":"81.1","values":{"kwh":"164.68","rate":"10.00","amount":"1646.80"}},{"name":"books.step.difference","provision":"91","values":{"month":"2026-03","cost":"7619.99","before":"9365.98","amount":"-1745.99"}}]',NULL,'2026-04-05 06:00:00.240732','api:key-f6d4dc28');
INSERT INTO "adjustments" VALUES(15,6,'overbilled:2026-03','distributor_penalty',-250000,NULL,202603,'103(1)','reading:54','','[{"name":"books.step.overbilled","provision":"103(1)","values":{}},{"name":"owed_average","provision":"104.1","values":{"months":12,"discovery":"2026-04","count":3,"average":"6919.46"}},{"name":"owed_capped","provision":"104","values":{"percent":"50","share":"3459.73","cap":"2500.00","penalty":"2500.00"}}]',NULL,'2026-04-05 06:00:00.240732','api:key-f6d4dc28');
INSERT INTO "adjustments" VALUES(16,7,'revision:5','correction',-9062,-2355,202603,'91','group','','[{"name":"metering.import","provision":"73","values":{"zone":"day","meter":"","old":"1079","old_on":"2026-03-01","new":"1121","new_on":"2026-04-01","advance":"42"}},{"name":"metering.import","provision":"73","values":{"zone":"night","meter":"","old":"1549","old_on":"2026-03-01","new":"1826","new_on":"2026-04-01","advance":"277"}},{"name":"metering.used","provision":"73","values":{"kwh":"319","day":"42","night":"277"}},{"name":"netting_own_import","provision":"88.9","values":{"kwh":"319","day":"42","night":"277"}},{"name":"netting_share","provision":"88.15","values":{"kwh":"293.571","day":"16.571","night":"277"}},{"name":"netting_distributed","provision":"81.1","values":{"kwh":"25.429","day":"25.429","night":"0"}},{"name":"band_middle","provision":"80","values":{"group":"residential","kwh":"293.571","over":"200","up_to":"400","since":"2022-02-01"}},{"name":"energy","provision":"88.21","values":{"kwh":"16.571","rate":"48.48","amount":"803.36","zone":"day"}},{"name":"energy","provision":"88.21","values":{"kwh":"277","rate":"38.48","amount":"10658.96","zone":"night"}},{"name":"distribution","provision":"81.1","values":{"kwh":"25.429","rate":"10.00","amount":"254.29"}},{"name":"books.step.difference","provision":"91","values":{"month":"2026-03","cost":"11716.61","before":"11807.23","amount":"-90.62"}}]',NULL,'2026-04-05 06:00:00.240732','api:key-f6d4dc28');
INSERT INTO "adjustments" VALUES(17,3,'late:2026-01:2','late_penalty',140385,NULL,202601,'87','lateness','','[{"name":"late_first_day","provision":"contract 21","values":{"first_day":"2026-02-20","earliest":"2026-02-20","due":"2026-02-11","percent":"0.1"}},{"name":"late_days","provision":"contract 21","values":{"first":"2026-02-20","last":"2026-05-03","count":73,"unpaid":"46795.00","percent":"0.1"}},{"name":"late_total","provision":"contract 21","values":{"as_of":"2026-05-03","penalty":"3416.04","cap":"4679.50","percent":"10","overdue":"46795.00"}},{"name":"books.step.late_rest","provision":null,"values":{"billed":"2012.19","amount":"1403.85"}}]',NULL,'2026-05-04 06:00:00.005810','system:luys');
INSERT INTO "adjustments" VALUES(18,3,'late:2026-02:1','late_penalty',146803,NULL,202602,'87','lateness','','[{"name":"late_first_day","provision":"contract 21","values":{"first_day":"2026-03-20","earliest":"2026-03-20","due":"2026-03-11","percent":"0.1"}},{"name":"late_days","provision":"contract 21","values":{"first":"2026-03-20","last":"2026-05-03","count":45,"unpaid":"48934.20","percent":"0.1"}},{"name":"late_total","provision":"contract 21","values":{"as_of":"2026-05-03","penalty":"2202.04","cap":"4893.42","percent":"10","overdue":"48934.20"}},{"name":"books.step.late_rest","provision":null,"values":{"billed":"734.01","amount":"1468.03"}}]',NULL,'2026-05-04 06:00:00.005810','system:luys');
INSERT INTO "adjustments" VALUES(19,3,'late:2026-03:0','late_penalty',70998,NULL,202603,'87','lateness','','[{"name":"late_first_day","provision":"contract 21","values":{"first_day":"2026-04-20","earliest":"2026-04-20","due":"2026-04-13","percent":"0.1"}},{"name":"late_days","provision":"contract 21","values":{"first":"2026-04-20","last":"2026-05-03","count":14,"unpaid":"50712.60","percent":"0.1"}},{"name":"late_total","provision":"contract 21","values":{"as_of":"2026-05-03","penalty":"709.98","cap":"5071.26","percent":"10","overdue":"50712.60"}}]',NULL,'2026-05-04 06:00:00.005810','system:luys');
INSERT INTO "adjustments" VALUES(20,3,'late:2026-01:3','late_penalty',126346,NULL,202601,'87','lateness','','[{"name":"late_first_day","provision":"contract 21","values":{"first_day":"2026-02-20","earliest":"2026-02-20","due":"2026-02-11","percent":"0.1"}},{"name":"late_days","provision":"contract 21","values":{"first":"2026-02-20","last":"2026-06-03","count":104,"unpaid":"46795.00","percent":"0.1"}},{"name":"late_capped","provision":"contract 21","values":{"as_of":"2026-06-03","penalty":"4679.50","cap":"4679.50","percent":"10","overdue":"46795.00"}},{"name":"books.step.late_rest","provision":null,"values":{"billed":"3416.04","amount":"1263.46"}}]',NULL,'2026-06-04 06:00:00.003372','system:luys');
INSERT INTO "adjustments" VALUES(21,3,'late:2026-02:2','late_penalty',151696,NULL,202602,'87','lateness','','[{"name":"late_first_day","provision":"contract 21","values":{"first_day":"2026-03-20","earliest":"2026-03-20","due":"2026-03-11","percent":"0.1"}},{"name":"late_days","provision":"contract 21","values":{"first":"2026-03-20","last":"2026-06-03","count":76,"unpaid":"48934.20","percent":"0.1"}},{"name":"late_total","provision":"contract 21","values":{"as_of":"2026-06-03","penalty":"3719.00","cap":"4893.42","percent":"10","overdue":"48934.20"}},{"name":"books.step.late_rest","provision":null,"values":{"billed":"2202.04","amount":"1516.96"}}]',NULL,'2026-06-04 06:00:00.003372','system:luys');
INSERT INTO "adjustments" VALUES(22,3,'late:2026-03:1','late_penalty',157209,NULL,202603,'87','lateness','','[{"name":"late_first_day","provision":"contract 21","values":{"first_day":"2026-04-20","earliest":"2026-04-20","due":"2026-04-13","percent":"0.1"}},{"name":"late_days","provision":"contract 21","values":{"first":"2026-04-20","last":"2026-06-03","count":45,"unpaid":"50712.60","percent":"0.1"}},{"name":"late_total","provision":"contract 21","values":{"as_of":"2026-06-03","penalty":"2282.07","cap":"5071.26","percent":"10","overdue":"50712.60"}},{"name":"books.step.late_rest","provision":null,"values":{"billed":"709.98","amount":"1572.09"}}]',NULL,'2026-06-04 06:00:00.003372','system:luys');
INSERT INTO "adjustments" VALUES(23,3,'late:2026-04:0','late_penalty',83569,NULL,202604,'87','lateness','','[{"name":"late_first_day","provision":"contract 21","values":{"first_day":"2026-05-20","earliest":"2026-05-20","due":"2026-05-11","percent":"0.1"}},{"name":"late_days","provision":"contract 21","values":{"first":"2026-05-20","last":"2026-06-03","count":15,"unpaid":"55712.60","percent":"0.1"}},{"name":"late_total","provision":"contract 21","values":{"as_of":"2026-06-03","penalty":"835.69","cap":"5571.26","percent":"10","overdue":"55712.60"}}]',NULL,'2026-06-04 06:00:00.003372','system:luys');
INSERT INTO "adjustments" VALUES(24,3,'late:2026-02:3','late_penalty',117442,NULL,202602,'87','lateness','','[{"name":"late_first_day","provision":"contract 21","values":{"first_day":"2026-03-20","earliest":"2026-03-20","due":"2026-03-11","percent":"0.1"}},{"name":"late_days","provision":"contract 21","values":{"first":"2026-03-20","last":"2026-07-03","count":106,"unpaid":"48934.20","percent":"0.1"}},{"name":"late_capped","provision":"contract 21","values":{"as_of":"2026-07-03","penalty":"4893.42","cap":"4893.42","percent":"10","overdue":"48934.20"}},{"name":"books.step.late_rest","provision":null,"values":{"billed":"3719.00","amount":"1174.42"}}]',NULL,'2026-07-04 06:00:00.004050','system:luys');
INSERT INTO "adjustments" VALUES(25,3,'late:2026-03:2','late_penalty',152138,NULL,202603,'87','lateness','','[{"name":"late_first_day","provision":"contract 21","values":{"first_day":"2026-04-20","earliest":"2026-04-20","due":"2026-04-13","percent":"0.1"}},{"name":"late_days","provision":"contract 21","values":{"first":"2026-04-20","last":"2026-07-03","count":75,"unpaid":"50712.60","percent":"0.1"}},{"name":"late_total","provision":"contract 21","values":{"as_of":"2026-07-03","penalty":"3803.45","cap":"5071.26","percent":"10","overdue":"50712.60"}},{"name":"books.step.late_rest","provision":null,"values":{"billed":"2282.07","amount":"1521.38"}}]',NULL,'2026-07-04 06:00:00.004050','system:luys');
INSERT INTO "adjustments" VALUES(26,3,'late:2026-04:1','late_penalty',167138,NULL,202604,'87','lateness','','[{"name":"late_first_day","provision":"contract 21","values":{"first_day":"2026-05-20","earliest":"2026-05-20","due":"2026-05-11","percent":"0.1"}},{"name":"late_days","provision":"contract 21","values":{"first":"2026-05-20","last":"2026-07-03","count":45,"unpaid":"55712.60","percent":"0.1"}},{"name":"late_total","provision":"contract 21","values":{"as_of":"2026-07-03","penalty":"2507.07","cap":"5571.26","percent":"10","overdue":"55712.60"}},{"name":"books.step.late_rest","provision":null,"values":{"billed":"835.69","amount":"1671.38"}}]',NULL,'2026-07-04 06:00:00.004050','system:luys');
INSERT INTO "adjustments" VALUES(27,3,'late:2026-05:0','late_penalty',77493,NULL,202605,'87','lateness','','[{"name":"late_first_day","provision":"contract 21","values":{"first_day":"2026-06-20","earliest":"2026-06-20","due":"2026-06-11","percent":"0.1"}},{"name":"late_days","provision":"contract 21","values":{"first":"2026-06-20","last":"2026-07-03","count":14,"unpaid":"55351.80","percent":"0.1"}},{"name":"late_total","provision":"contract 21","values":{"as_of":"2026-07-03","penalty":"774.93","cap":"5535.18","percent":"10","overdue":"55351.80"}}]',NULL,'2026-07-04 06:00:00.004050','system:luys');
INSERT INTO "adjustments" VALUES(28,8,'breach:2','distributor_penalty',-183209,NULL,NULL,'103(4)','staff','A late contract.','[{"name":"books.step.breach","provision":"103(4)","values":{}},{"name":"owed_average","provision":"104.1","values":{"months":12,"discovery":"2026-07","count":6,"average":"3664.18"}},{"name":"owed","provision":"104","values":{"percent":"50","share":"1832.09","cap":"2500.00","penalty":"1832.09"}}]',NULL,'2026-07-06 06:00:01.051506','api:key-f6d4dc28');
CREATE TABLE alembic_version (
	version_num VARCHAR(32) NOT NULL, 
	CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num)
);
INSERT INTO "alembic_version" VALUES('0001');
CREATE TABLE allowance_uses (
	id INTEGER NOT NULL, 
	"key" TEXT NOT NULL, 
	expires_at DATETIME NOT NULL, 
	CONSTRAINT pk_allowance_uses PRIMARY KEY (id)
);
INSERT INTO "allowance_uses" VALUES(1,'invitations:1000014','2026-07-13 06:00:01.008542');
INSERT INTO "allowance_uses" VALUES(2,'code_requests:customer:sms:+37499000010','2026-07-06 08:00:00.331572');
INSERT INTO "allowance_uses" VALUES(3,'card_codes:sign:1000010','2026-07-07 07:00:00.331572');
INSERT INTO "allowance_uses" VALUES(4,'sms_codes:+37499000010','2026-07-07 07:00:00.331572');
INSERT INTO "allowance_uses" VALUES(5,'code_requests:customer:sms:+37499000004','2026-07-06 08:00:00.364514');
INSERT INTO "allowance_uses" VALUES(6,'card_codes:bank:1000004','2026-07-07 07:00:00.364514');
INSERT INTO "allowance_uses" VALUES(7,'sms_codes:+37499000004','2026-07-07 07:00:00.364514');
CREATE TABLE api_keys (
	id INTEGER NOT NULL, 
	name TEXT NOT NULL, 
	digest TEXT NOT NULL, 
	role TEXT NOT NULL, 
	scopes JSON NOT NULL, 
	created_at DATETIME NOT NULL, 
	created_by TEXT NOT NULL, 
	revoked_at DATETIME, 
	CONSTRAINT pk_api_keys PRIMARY KEY (id), 
	CONSTRAINT uq_api_keys_digest UNIQUE (digest), 
	CONSTRAINT uq_api_keys_name UNIQUE (name)
);
INSERT INTO "api_keys" VALUES(1,'key-f6d4dc28','a36b43c80ceef4e0e528d3b1dc05456a24bfa50419bf2da0cfd413ea1672d397','admin','["accounts:read","accounts:write","readings:read","readings:write","payments:read","payments:write","billing:read","billing:write","cases:read","cases:write","solar:read","solar:write","admin:read","admin:write"]','2026-01-01 05:00:00.580044','system:luys',NULL);
INSERT INTO "api_keys" VALUES(2,'old-bank','80aac96850321b1e874c9ce5ff978e41358731c1ca8a25407d313465d2f81c53','agent','["payments:write"]','2026-01-01 06:00:00.786539','api:key-f6d4dc28','2026-01-01 06:00:00.802873');
INSERT INTO "api_keys" VALUES(3,'kept','2985db6af2c156318a2286d2fc811ee34e81eeedb192f934145408235f98af84','admin','["accounts:read","accounts:write","readings:read","readings:write","payments:read","payments:write","billing:read","billing:write","cases:read","cases:write","solar:read","solar:write","admin:read","admin:write"]','2026-07-06 07:00:00.791173','operator:command-line',NULL);
CREATE TABLE api_requests (
	actor TEXT NOT NULL, 
	"key" TEXT NOT NULL, 
	fingerprint TEXT NOT NULL, 
	answer TEXT, 
	at DATETIME NOT NULL, 
	CONSTRAINT pk_api_requests PRIMARY KEY (actor, "key")
);
INSERT INTO "api_requests" VALUES('api:key-f6d4dc28','sample-payment','740361aaeef2b3d6c0f6aad250338e8d8ae427d927f9805486aa50a7c78b5f38','{"id":144,"date":"2026-07-06","kind":"payment","amount":"-3000.00","reference":"too much","month":"2026-07","entered_by":"api:key-f6d4dc28"}','2026-07-06 06:00:00.892590');
CREATE TABLE application_points (
	id INTEGER NOT NULL, 
	case_id INTEGER NOT NULL, 
	card TEXT NOT NULL, 
	account_id INTEGER, 
	installed_kw BIGINT, 
	own BOOLEAN NOT NULL, 
	state TEXT NOT NULL, 
	CONSTRAINT pk_application_points PRIMARY KEY (id), 
	CONSTRAINT fk_application_points_account_id FOREIGN KEY(account_id) REFERENCES accounts (id), 
	CONSTRAINT fk_application_points_case_id FOREIGN KEY(case_id) REFERENCES applications (case_id), 
	CONSTRAINT uq_application_points_case_id_card UNIQUE (case_id, card)
);
INSERT INTO "application_points" VALUES(1,9,'1000011',NULL,NULL,0,'invited');
CREATE TABLE applications (
	case_id INTEGER NOT NULL, 
	purpose TEXT NOT NULL, 
	installed_kw BIGINT, 
	offer TEXT, 
	sign_by DATE, 
	last_day DATE, 
	reminded BOOLEAN NOT NULL, 
	signed_on DATE, 
	starts INTEGER, 
	changed_members BOOLEAN NOT NULL, 
	CONSTRAINT pk_applications PRIMARY KEY (case_id), 
	CONSTRAINT fk_applications_case_id FOREIGN KEY(case_id) REFERENCES cases (id)
);
INSERT INTO "applications" VALUES(5,'new',5000,NULL,NULL,NULL,0,NULL,NULL,0);
INSERT INTO "applications" VALUES(6,'new',5000,'declined','2026-05-11','2026-05-18',0,NULL,NULL,0);
INSERT INTO "applications" VALUES(7,'new',5000,'signed','2026-07-09','2026-07-16',0,'2026-07-06',202608,0);
INSERT INTO "applications" VALUES(8,'new',5000,'offered','2026-07-09','2026-07-16',0,NULL,NULL,0);
INSERT INTO "applications" VALUES(9,'new',5000,NULL,NULL,NULL,0,NULL,NULL,0);
CREATE TABLE audit_events (
	id INTEGER NOT NULL, 
	at DATETIME NOT NULL, 
	actor TEXT NOT NULL, 
	action TEXT NOT NULL, 
	account_id INTEGER, 
	details JSON NOT NULL, 
	CONSTRAINT pk_audit_events PRIMARY KEY (id), 
	CONSTRAINT fk_audit_events_account_id FOREIGN KEY(account_id) REFERENCES accounts (id)
);
INSERT INTO "audit_events" VALUES(1,'2026-01-01 05:00:00.580044','system:luys','api_key.create',NULL,'{"name":"key-f6d4dc28","role":"admin","scopes":["accounts:read","accounts:write","readings:read","readings:write","payments:read","payments:write","billing:read","billing:write","cases:read","cases:write","solar:read","solar:write","admin:read","admin:write"]}');
INSERT INTO "audit_events" VALUES(2,'2026-01-01 06:00:00.023990','api:key-f6d4dc28','import.accounts',NULL,'{"file":null,"added":14,"updated":0}');
INSERT INTO "audit_events" VALUES(3,'2026-01-01 06:00:00.179973','api:key-f6d4dc28','tariffs.added',NULL,'{"rows":[{"starts":"2026-01-01","kind":"distribution","tariff_group":null,"up_to_kwh":null,"day":"10","night":null,"source":"Sample value"},{"starts":"2025-05-01","kind":"surplus","tariff_group":null,"up_to_kwh":null,"day":"11.5","night":null,"source":"Sample value"}]}');
INSERT INTO "audit_events" VALUES(4,'2026-01-01 06:00:00.179973','api:key-f6d4dc28','import.tariffs',NULL,'{"file":null,"added":2,"updated":0}');
INSERT INTO "audit_events" VALUES(5,'2026-01-01 06:00:00.219662','api:key-f6d4dc28','calendar.set',NULL,'{"day":"2026-03-09","working":false,"note":"Sample value"}');
INSERT INTO "audit_events" VALUES(6,'2026-01-01 06:00:00.219662','api:key-f6d4dc28','import.calendar',NULL,'{"file":null,"added":1,"updated":0}');
INSERT INTO "audit_events" VALUES(7,'2026-01-01 06:00:00.232601','api:key-f6d4dc28','import.readings',NULL,'{"file":null,"added":1,"updated":0}');
INSERT INTO "audit_events" VALUES(8,'2026-01-01 06:00:00.411919','api:key-f6d4dc28','staff.add',NULL,'{"name":"Անի","role":"agent"}');
INSERT INTO "audit_events" VALUES(9,'2026-01-01 06:00:00.604183','api:key-f6d4dc28','staff.add',NULL,'{"name":"Lilit","role":"supervisor"}');
INSERT INTO "audit_events" VALUES(10,'2026-01-01 06:00:00.771628','api:key-f6d4dc28','staff.add',NULL,'{"name":"Aram","role":"admin"}');
INSERT INTO "audit_events" VALUES(11,'2026-01-01 06:00:00.786539','api:key-f6d4dc28','api_key.create',NULL,'{"name":"old-bank","role":"agent","scopes":["payments:write"]}');
INSERT INTO "audit_events" VALUES(12,'2026-01-01 06:00:00.802873','api:key-f6d4dc28','api_key.revoke',NULL,'{"name":"old-bank"}');
INSERT INTO "audit_events" VALUES(13,'2026-01-01 06:00:00.818226','api:key-f6d4dc28','option.set',NULL,'{"option":{"name":"bands","value":"marginal","starts":"2026-05","signed_after":null,"usage_factor":null,"weights":null}}');
INSERT INTO "audit_events" VALUES(14,'2026-01-01 06:00:00.843564','api:key-f6d4dc28','import.readings',NULL,'{"file":null,"added":13,"updated":0}');
INSERT INTO "audit_events" VALUES(15,'2026-02-02 06:00:00.008275','api:key-f6d4dc28','import.readings',NULL,'{"file":null,"added":13,"updated":0}');
INSERT INTO "audit_events" VALUES(16,'2026-02-05 06:00:00.098037','api:key-f6d4dc28','import.payments',NULL,'{"file":null,"added":11,"updated":0}');
INSERT INTO "audit_events" VALUES(17,'2026-03-02 06:00:00.003604','api:key-f6d4dc28','import.readings',NULL,'{"file":null,"added":12,"updated":0}');
INSERT INTO "audit_events" VALUES(18,'2026-03-05 06:00:00.212143','api:key-f6d4dc28','import.payments',NULL,'{"file":null,"added":10,"updated":0}');
INSERT INTO "audit_events" VALUES(19,'2026-03-05 06:00:00.405004','api:key-f6d4dc28','case.filed',2,'{"case":"100016","deadline":"2026-03-13"}');
INSERT INTO "audit_events" VALUES(20,'2026-03-05 06:00:00.505928','api:key-f6d4dc28','case.assigned',2,'{"case":"100016","assignee":"Անի"}');
INSERT INTO "audit_events" VALUES(21,'2026-03-05 06:00:00.505928','api:key-f6d4dc28','case.taken_up',2,'{"case":"100016"}');
INSERT INTO "audit_events" VALUES(22,'2026-03-05 06:00:00.525847','api:key-f6d4dc28','case.note',2,'{"case":"100016"}');
INSERT INTO "audit_events" VALUES(23,'2026-03-05 06:00:00.534944','api:key-f6d4dc28','case.question',2,'{"case":"100016"}');
INSERT INTO "audit_events" VALUES(24,'2026-03-05 06:00:00.545887','api:key-f6d4dc28','case.customer_answer',2,'{"case":"100016"}');
INSERT INTO "audit_events" VALUES(25,'2026-03-05 06:00:00.558347','api:key-f6d4dc28','case.extended',2,'{"case":"100016","deadline":"2026-03-20","days":10}');
INSERT INTO "audit_events" VALUES(26,'2026-03-05 06:00:00.574788','api:key-f6d4dc28','case.upheld',2,'{"case":"100016"}');
INSERT INTO "audit_events" VALUES(27,'2026-03-05 06:00:00.574788','api:key-f6d4dc28','case.credited',2,'{"case":"100016","amount":"3707.12"}');
INSERT INTO "audit_events" VALUES(28,'2026-03-05 06:00:00.574788','api:key-f6d4dc28','case.overbilling_penalty',2,'{"case":"100016","amount":"2500.00"}');
INSERT INTO "audit_events" VALUES(29,'2026-03-05 06:00:00.610943','api:key-f6d4dc28','case.filed',1,'{"case":"100024","deadline":"2026-03-20"}');
INSERT INTO "audit_events" VALUES(30,'2026-03-05 06:00:00.622943','api:key-f6d4dc28','case.answered',1,'{"case":"100024"}');
INSERT INTO "audit_events" VALUES(31,'2026-03-05 06:00:00.648395','api:key-f6d4dc28','case.filed',1,'{"case":"100032","deadline":"2026-03-13"}');
INSERT INTO "audit_events" VALUES(32,'2026-03-05 06:00:00.660149','api:key-f6d4dc28','case.supervisor_asked',1,'{"case":"100032"}');
INSERT INTO "audit_events" VALUES(33,'2026-03-05 06:00:00.671780','api:key-f6d4dc28','case.withdrawn',1,'{"case":"100032"}');
INSERT INTO "audit_events" VALUES(34,'2026-03-05 06:00:00.681928','api:key-f6d4dc28','penalty.credited',11,'{"amount":"1974.84","note":"A late contract."}');
INSERT INTO "audit_events" VALUES(35,'2026-03-05 06:00:00.699979','api:key-f6d4dc28','recalculation.posted',3,'{"method":"94.2","amount":"2139.20"}');
INSERT INTO "audit_events" VALUES(36,'2026-03-05 06:00:00.737521','api:key-f6d4dc28','tampering.proposed',3,'{"caused_by":"customer","amount":"10696.00"}');
INSERT INTO "audit_events" VALUES(37,'2026-03-05 06:00:00.800194','api:key-f6d4dc28','tampering.agreed',3,'{"caused_by":"customer","amount":"10696.00"}');
INSERT INTO "audit_events" VALUES(38,'2026-03-05 06:00:00.842392','api:key-f6d4dc28','case.filed',3,'{"case":"100040","deadline":"2026-03-17"}');
INSERT INTO "audit_events" VALUES(39,'2026-03-05 06:00:00.852089','api:key-f6d4dc28','case.escalated',3,'{"case":"100040"}');
INSERT INTO "audit_events" VALUES(40,'2026-03-05 06:00:00.852089','api:key-f6d4dc28','case.escalation_reason',3,'{"case":"100040"}');
INSERT INTO "audit_events" VALUES(41,'2026-03-25 06:00:00.041300','system:luys','case.lateness_credited',3,'{"case":"100040","amount":"2500.00","deadline":"2026-03-17","rule":"103(3)"}');
INSERT INTO "audit_events" VALUES(42,'2026-04-02 06:00:00.007297','api:key-f6d4dc28','import.readings',NULL,'{"file":null,"added":13,"updated":0}');
INSERT INTO "audit_events" VALUES(43,'2026-04-05 06:00:00.102430','api:key-f6d4dc28','import.payments',NULL,'{"file":null,"added":11,"updated":0}');
INSERT INTO "audit_events" VALUES(44,'2026-04-05 06:00:00.117421','api:key-f6d4dc28','penalty.waived',3,'{"amount":"2500.00","reason":"An earthquake"}');
INSERT INTO "audit_events" VALUES(45,'2026-04-05 06:00:00.117421','api:key-f6d4dc28','case.lateness_waived',3,'{"case":"100040"}');
INSERT INTO "audit_events" VALUES(46,'2026-04-05 06:00:00.134096','api:key-f6d4dc28','case.rejected',3,'{"case":"100040"}');
INSERT INTO "audit_events" VALUES(47,'2026-05-02 06:00:00.004372','api:key-f6d4dc28','import.readings',NULL,'{"file":null,"added":13,"updated":0}');
INSERT INTO "audit_events" VALUES(48,'2026-05-05 06:00:00.113066','api:key-f6d4dc28','import.payments',NULL,'{"file":null,"added":11,"updated":0}');
INSERT INTO "audit_events" VALUES(49,'2026-05-06 06:00:00.344904','api:key-f6d4dc28','case.filed',14,'{"case":"100057","deadline":"2026-05-13"}');
INSERT INTO "audit_events" VALUES(50,'2026-05-06 06:00:00.380728','api:key-f6d4dc28','case.refused',14,'{"case":"100057"}');
INSERT INTO "audit_events" VALUES(51,'2026-05-06 06:00:00.403246','api:key-f6d4dc28','case.filed',14,'{"case":"100065","deadline":"2026-05-13"}');
INSERT INTO "audit_events" VALUES(52,'2026-05-06 06:00:00.427310','api:key-f6d4dc28','case.offered',14,'{"case":"100065"}');
INSERT INTO "audit_events" VALUES(53,'2026-05-06 06:00:00.456012','api:key-f6d4dc28','case.offer_declined',14,'{"case":"100065"}');
INSERT INTO "audit_events" VALUES(54,'2026-05-06 06:00:00.478215','api:key-f6d4dc28','solar.bank_account',4,'{"ending":"1234","reference":"paper 1"}');
INSERT INTO "audit_events" VALUES(55,'2026-05-06 06:00:00.501696','api:key-f6d4dc28','payout.paid',4,'{"amount":"8004.00","reference":"T-1"}');
INSERT INTO "audit_events" VALUES(56,'2026-06-02 06:00:00.007582','api:key-f6d4dc28','import.readings',NULL,'{"file":null,"added":13,"updated":0}');
INSERT INTO "audit_events" VALUES(57,'2026-06-05 06:00:00.122383','api:key-f6d4dc28','import.payments',NULL,'{"file":null,"added":11,"updated":0}');
INSERT INTO "audit_events" VALUES(58,'2026-06-05 06:00:00.133977','api:key-f6d4dc28','option.set',NULL,'{"option":{"name":"estimates","value":"previous_month","starts":"2026-06","signed_after":null,"usage_factor":null,"weights":null}}');
INSERT INTO "audit_events" VALUES(59,'2026-07-02 06:00:00.005049','api:key-f6d4dc28','import.readings',NULL,'{"file":null,"added":12,"updated":0}');
INSERT INTO "audit_events" VALUES(60,'2026-07-05 06:00:00.233462','api:key-f6d4dc28','import.payments',NULL,'{"file":null,"added":11,"updated":0}');
INSERT INTO "audit_events" VALUES(61,'2026-07-06 06:00:00.000740','customer:telegram:7000000101','people.linked',1,'{"person_id":1,"by":"contact"}');
INSERT INTO "audit_events" VALUES(62,'2026-07-06 06:00:00.102373','api:key-f6d4dc28','reading.rejected',14,'{"day":"2026-07-06","reason":"A digit too many"}');
INSERT INTO "audit_events" VALUES(63,'2026-07-06 06:00:00.146085','api:key-f6d4dc28','reading.accepted',14,'{"day":"2026-07-06","reason":""}');
INSERT INTO "audit_events" VALUES(64,'2026-07-06 06:00:00.854155','api:key-f6d4dc28','meter.replaced',12,'{"day":"2026-07-06","old":"","new":"N1"}');
INSERT INTO "audit_events" VALUES(65,'2026-07-06 06:00:00.862996','api:key-f6d4dc28','schedule.agreed',3,'{"instalments":[{"day":"2026-08-01","amount":"50000"},{"day":"2026-09-01","amount":"50000"}]}');
INSERT INTO "audit_events" VALUES(66,'2026-07-06 06:00:00.880673','api:key-f6d4dc28','guarantee.accepted',3,'{"description":"Sample value","last_day":"2026-12-31"}');
INSERT INTO "audit_events" VALUES(67,'2026-07-06 06:00:00.892590','api:key-f6d4dc28','payment.recorded',1,'{"amount":"3000","reference":"too much"}');
INSERT INTO "audit_events" VALUES(68,'2026-07-06 06:00:00.910700','api:key-f6d4dc28','refund.recorded',1,'{"amount":"3000.00","reference":"refund 1"}');
INSERT INTO "audit_events" VALUES(69,'2026-07-06 06:00:00.918373','api:key-f6d4dc28','case.filed',12,'{"case":"100073","deadline":"2026-07-13"}');
INSERT INTO "audit_events" VALUES(70,'2026-07-06 06:00:00.935948','api:key-f6d4dc28','case.offered',12,'{"case":"100073"}');
INSERT INTO "audit_events" VALUES(71,'2026-07-06 06:00:00.953417','api:key-f6d4dc28','case.signed_on_paper',12,'{"case":"100073","reference":"paper 2"}');
INSERT INTO "audit_events" VALUES(72,'2026-07-06 06:00:00.953417','api:key-f6d4dc28','solar.signed',12,'{"case":"100073","month":"2026-08"}');
INSERT INTO "audit_events" VALUES(73,'2026-07-06 06:00:00.971361','api:key-f6d4dc28','case.filed',10,'{"case":"100081","deadline":"2026-07-13"}');
INSERT INTO "audit_events" VALUES(74,'2026-07-06 06:00:00.991134','api:key-f6d4dc28','case.offered',10,'{"case":"100081"}');
INSERT INTO "audit_events" VALUES(75,'2026-07-06 06:00:01.008542','api:key-f6d4dc28','case.filed',14,'{"case":"100099","deadline":"2026-07-13"}');
INSERT INTO "audit_events" VALUES(76,'2026-07-06 06:00:01.031892','api:key-f6d4dc28','case.filed',8,'{"case":"100107","deadline":"2026-07-13"}');
INSERT INTO "audit_events" VALUES(77,'2026-07-06 06:00:01.051506','api:key-f6d4dc28','penalty.credited',8,'{"amount":"1832.09","note":"A late contract."}');
INSERT INTO "audit_events" VALUES(78,'2026-07-06 07:00:00.196188','system:luys','tariffs.added',NULL,'{"rows":[{"starts":"2026-06-01","kind":"energy","tariff_group":"lv","up_to_kwh":null,"day":"50","night":"40","source":null}]}');
INSERT INTO "audit_events" VALUES(79,'2026-07-06 07:00:00.782707','staff:Aram','staff.sign_in',NULL,'{"address":"127.0.0.1"}');
INSERT INTO "audit_events" VALUES(80,'2026-07-06 07:00:00.791173','operator:command-line','api_key.create',NULL,'{"name":"kept","role":"admin","scopes":["accounts:read","accounts:write","readings:read","readings:write","payments:read","payments:write","billing:read","billing:write","cases:read","cases:write","solar:read","solar:write","admin:read","admin:write"]}');
INSERT INTO "audit_events" VALUES(81,'2026-07-06 07:00:06.453937','api:key-f6d4dc28','overview.export',NULL,'{"first":null,"last":null}');
INSERT INTO "audit_events" VALUES(82,'2026-07-06 07:00:07.904270','api:key-f6d4dc28','payout.exported',NULL,'{}');
CREATE TABLE bank_accounts (
	id INTEGER NOT NULL, 
	account_id INTEGER NOT NULL, 
	number TEXT NOT NULL, 
	given_at DATETIME NOT NULL, 
	given_by TEXT NOT NULL, 
	CONSTRAINT pk_bank_accounts PRIMARY KEY (id), 
	CONSTRAINT fk_bank_accounts_account_id FOREIGN KEY(account_id) REFERENCES accounts (id)
);
INSERT INTO "bank_accounts" VALUES(1,4,'1570000000001234','2026-05-06 06:00:00.478215','api:key-f6d4dc28');
CREATE TABLE bill_lines (
	account_id INTEGER NOT NULL, 
	month INTEGER NOT NULL, 
	position INTEGER NOT NULL, 
	kind TEXT NOT NULL, 
	kwh BIGINT, 
	rate BIGINT, 
	amount BIGINT NOT NULL, 
	rule TEXT NOT NULL, 
	adjustment_id INTEGER, 
	CONSTRAINT pk_bill_lines PRIMARY KEY (account_id, month, position), 
	CONSTRAINT fk_bill_lines_account_id_month FOREIGN KEY(account_id, month) REFERENCES bills (account_id, month), 
	CONSTRAINT fk_bill_lines_adjustment_id FOREIGN KEY(adjustment_id) REFERENCES adjustments (id)
);
INSERT INTO "bill_lines" VALUES(1,202601,0,'energy_day',143000,48480,693264,'80',NULL);
INSERT INTO "bill_lines" VALUES(1,202601,1,'energy_night',73000,38480,280904,'80',NULL);
INSERT INTO "bill_lines" VALUES(2,202601,0,'energy_day',183000,48480,887184,'80',NULL);
INSERT INTO "bill_lines" VALUES(2,202601,1,'energy_night',63000,38480,242424,'80',NULL);
INSERT INTO "bill_lines" VALUES(3,202601,0,'energy_day',875000,53480,4679500,'80',NULL);
INSERT INTO "bill_lines" VALUES(5,202601,0,'energy_day',54753,46480,254492,'88.21',NULL);
INSERT INTO "bill_lines" VALUES(5,202601,1,'energy_night',83000,36480,302784,'88.21',NULL);
INSERT INTO "bill_lines" VALUES(6,202601,0,'energy_day',139331,46480,647610,'88.21',NULL);
INSERT INTO "bill_lines" VALUES(6,202601,1,'energy_night',23000,36480,83904,'88.21',NULL);
INSERT INTO "bill_lines" VALUES(6,202601,2,'distribution',173669,10000,173669,'81.1',NULL);
INSERT INTO "bill_lines" VALUES(7,202601,0,'energy_day',16916,48480,82009,'88.21',NULL);
INSERT INTO "bill_lines" VALUES(7,202601,1,'energy_night',273000,38480,1050504,'88.21',NULL);
INSERT INTO "bill_lines" VALUES(7,202601,2,'distribution',21084,10000,21084,'81.1',NULL);
INSERT INTO "bill_lines" VALUES(8,202601,0,'energy_day',93000,29990,278907,'80',NULL);
INSERT INTO "bill_lines" VALUES(8,202601,1,'energy_night',33000,19990,65967,'80',NULL);
INSERT INTO "bill_lines" VALUES(10,202601,0,'energy_day',153000,46480,711144,'80',NULL);
INSERT INTO "bill_lines" VALUES(10,202601,1,'energy_night',43000,36480,156864,'80',NULL);
INSERT INTO "bill_lines" VALUES(11,202601,0,'energy_day',63000,46480,292824,'80',NULL);
INSERT INTO "bill_lines" VALUES(11,202601,1,'energy_night',28000,36480,102144,'80',NULL);
INSERT INTO "bill_lines" VALUES(12,202601,0,'energy_day',113000,46480,525224,'80',NULL);
INSERT INTO "bill_lines" VALUES(12,202601,1,'energy_night',48000,36480,175104,'80',NULL);
INSERT INTO "bill_lines" VALUES(13,202601,0,'energy_day',203000,48480,984144,'80',NULL);
INSERT INTO "bill_lines" VALUES(13,202601,1,'energy_night',93000,38480,357864,'80',NULL);
INSERT INTO "bill_lines" VALUES(14,202601,0,'energy_day',73000,46480,339304,'80',NULL);
INSERT INTO "bill_lines" VALUES(14,202601,1,'energy_night',33000,36480,120384,'80',NULL);
INSERT INTO "bill_lines" VALUES(1,202602,0,'energy_day',145000,48480,702960,'80',NULL);
INSERT INTO "bill_lines" VALUES(1,202602,1,'energy_night',75000,38480,288600,'80',NULL);
INSERT INTO "bill_lines" VALUES(2,202602,0,'energy_day',185000,48480,896880,'80',NULL);
INSERT INTO "bill_lines" VALUES(2,202602,1,'energy_night',65000,38480,250120,'80',NULL);
INSERT INTO "bill_lines" VALUES(3,202602,0,'energy_day',915000,53480,4893420,'80',NULL);
INSERT INTO "bill_lines" VALUES(3,202602,1,'late_penalty',NULL,NULL,56154,'87',1);
INSERT INTO "bill_lines" VALUES(5,202602,0,'energy_day',55989,46480,260237,'88.21',NULL);
INSERT INTO "bill_lines" VALUES(5,202602,1,'energy_night',85000,36480,310080,'88.21',NULL);
INSERT INTO "bill_lines" VALUES(6,202602,0,'energy_day',141094,46480,655805,'88.21',NULL);
INSERT INTO "bill_lines" VALUES(6,202602,1,'energy_night',25000,36480,91200,'88.21',NULL);
INSERT INTO "bill_lines" VALUES(6,202602,2,'distribution',173906,10000,173906,'81.1',NULL);
INSERT INTO "bill_lines" VALUES(7,202602,0,'energy_day',17917,48480,86862,'88.21',NULL);
INSERT INTO "bill_lines" VALUES(7,202602,1,'energy_night',275000,38480,1058200,'88.21',NULL);
INSERT INTO "bill_lines" VALUES(7,202602,2,'distribution',22083,10000,22083,'81.1',NULL);
INSERT INTO "bill_lines" VALUES(8,202602,0,'energy_day',95000,29990,284905,'80',NULL);
INSERT INTO "bill_lines" VALUES(8,202602,1,'energy_night',35000,19990,69965,'80',NULL);
INSERT INTO "bill_lines" VALUES(10,202602,0,'energy_day',155000,46480,720440,'80',NULL);
INSERT INTO "bill_lines" VALUES(10,202602,1,'energy_night',45000,36480,164160,'80',NULL);
INSERT INTO "bill_lines" VALUES(12,202602,0,'energy_day',115000,46480,534520,'80',NULL);
INSERT INTO "bill_lines" VALUES(12,202602,1,'energy_night',50000,36480,182400,'80',NULL);
INSERT INTO "bill_lines" VALUES(13,202602,0,'energy_day',205000,48480,993840,'80',NULL);
INSERT INTO "bill_lines" VALUES(13,202602,1,'energy_night',95000,38480,365560,'80',NULL);
INSERT INTO "bill_lines" VALUES(14,202602,0,'energy_day',75000,46480,348600,'80',NULL);
INSERT INTO "bill_lines" VALUES(14,202602,1,'energy_night',35000,36480,127680,'80',NULL);
INSERT INTO "bill_lines" VALUES(1,202603,0,'energy_day',147000,48480,712656,'80',NULL);
INSERT INTO "bill_lines" VALUES(1,202603,1,'energy_night',77000,38480,296296,'80',NULL);
INSERT INTO "bill_lines" VALUES(2,202603,0,'energy_day',256000,48480,1241088,'80',NULL);
INSERT INTO "bill_lines" VALUES(2,202603,1,'energy_night',67000,38480,257816,'80',NULL);
INSERT INTO "bill_lines" VALUES(2,202603,2,'correction',-69000,NULL,-370712,'91',2);
INSERT INTO "bill_lines" VALUES(2,202603,3,'distributor_penalty',NULL,NULL,-250000,'103(1)',3);
INSERT INTO "bill_lines" VALUES(3,202603,0,'energy_day',955000,53480,5107340,'80',NULL);
INSERT INTO "bill_lines" VALUES(3,202603,1,'tampering_penalty',NULL,NULL,1069600,'98',5);
INSERT INTO "bill_lines" VALUES(3,202603,2,'distributor_penalty',NULL,NULL,-250000,'103(3)',6);
INSERT INTO "bill_lines" VALUES(3,202603,3,'recalculation',40000,NULL,213920,'97',7);
INSERT INTO "bill_lines" VALUES(3,202603,4,'late_penalty',NULL,NULL,145065,'87',8);
INSERT INTO "bill_lines" VALUES(3,202603,5,'late_penalty',NULL,NULL,73401,'87',9);
INSERT INTO "bill_lines" VALUES(5,202603,0,'energy_day',57228,46480,265996,'88.21',NULL);
INSERT INTO "bill_lines" VALUES(5,202603,1,'energy_night',87000,36480,317376,'88.21',NULL);
INSERT INTO "bill_lines" VALUES(6,202603,0,'energy_day',142846,46480,663948,'88.21',NULL);
INSERT INTO "bill_lines" VALUES(6,202603,1,'energy_night',27000,36480,98496,'88.21',NULL);
INSERT INTO "bill_lines" VALUES(6,202603,2,'distribution',174154,10000,174154,'81.1',NULL);
INSERT INTO "bill_lines" VALUES(7,202603,0,'energy_day',18926,48480,91753,'88.21',NULL);
INSERT INTO "bill_lines" VALUES(7,202603,1,'energy_night',277000,38480,1065896,'88.21',NULL);
INSERT INTO "bill_lines" VALUES(7,202603,2,'distribution',23074,10000,23074,'81.1',NULL);
INSERT INTO "bill_lines" VALUES(8,202603,0,'energy_day',97000,29990,290903,'80',NULL);
INSERT INTO "bill_lines" VALUES(8,202603,1,'energy_night',37000,19990,73963,'80',NULL);
INSERT INTO "bill_lines" VALUES(10,202603,0,'energy_day',157000,48480,761136,'80',NULL);
INSERT INTO "bill_lines" VALUES(10,202603,1,'energy_night',47000,38480,180856,'80',NULL);
INSERT INTO "bill_lines" VALUES(11,202602,0,'energy_day',63000,46480,292824,'80',NULL);
INSERT INTO "bill_lines" VALUES(11,202602,1,'energy_night',29000,36480,105792,'80',NULL);
INSERT INTO "bill_lines" VALUES(11,202602,2,'distributor_penalty',NULL,NULL,-197484,'103(4)',4);
INSERT INTO "bill_lines" VALUES(11,202603,0,'energy_day',69000,46480,320712,'80',NULL);
INSERT INTO "bill_lines" VALUES(11,202603,1,'energy_night',33000,36480,120384,'80',NULL);
INSERT INTO "bill_lines" VALUES(12,202603,0,'energy_day',117000,46480,543816,'80',NULL);
INSERT INTO "bill_lines" VALUES(12,202603,1,'energy_night',52000,36480,189696,'80',NULL);
INSERT INTO "bill_lines" VALUES(13,202603,0,'energy_day',207000,48480,1003536,'80',NULL);
INSERT INTO "bill_lines" VALUES(13,202603,1,'energy_night',97000,38480,373256,'80',NULL);
INSERT INTO "bill_lines" VALUES(14,202603,0,'energy_day',77000,46480,357896,'80',NULL);
INSERT INTO "bill_lines" VALUES(14,202603,1,'energy_night',37000,36480,134976,'80',NULL);
INSERT INTO "bill_lines" VALUES(1,202604,0,'energy_day',149000,48480,722352,'80',NULL);
INSERT INTO "bill_lines" VALUES(1,202604,1,'energy_night',79000,38480,303992,'80',NULL);
INSERT INTO "bill_lines" VALUES(2,202604,0,'energy_day',189000,48480,916272,'80',NULL);
INSERT INTO "bill_lines" VALUES(2,202604,1,'energy_night',69000,38480,265512,'80',NULL);
INSERT INTO "bill_lines" VALUES(3,202604,0,'energy_day',995000,53480,5321260,'80',NULL);
INSERT INTO "bill_lines" VALUES(3,202604,1,'distributor_penalty',NULL,NULL,250000,'106',10);
INSERT INTO "bill_lines" VALUES(3,202604,2,'late_penalty',NULL,NULL,140385,'87',17);
INSERT INTO "bill_lines" VALUES(3,202604,3,'late_penalty',NULL,NULL,146803,'87',18);
INSERT INTO "bill_lines" VALUES(3,202604,4,'late_penalty',NULL,NULL,70998,'87',19);
INSERT INTO "bill_lines" VALUES(5,202604,0,'energy_day',64380,46480,299238,'88.21',NULL);
INSERT INTO "bill_lines" VALUES(5,202604,1,'energy_night',89000,36480,324672,'88.21',NULL);
INSERT INTO "bill_lines" VALUES(5,202604,2,'correction',-7119,NULL,-33089,'91',13);
INSERT INTO "bill_lines" VALUES(6,202604,0,'energy_day',181661,48480,880693,'88.21',NULL);
INSERT INTO "bill_lines" VALUES(6,202604,1,'energy_night',29000,38480,111592,'88.21',NULL);
INSERT INTO "bill_lines" VALUES(6,202604,2,'distribution',182339,10000,182339,'81.1',NULL);
INSERT INTO "bill_lines" VALUES(6,202604,3,'correction',-35526,NULL,-174599,'91',14);
INSERT INTO "bill_lines" VALUES(6,202604,4,'distributor_penalty',NULL,NULL,-250000,'103(1)',15);
INSERT INTO "bill_lines" VALUES(7,202604,0,'energy_day',21959,48480,106457,'88.21',NULL);
INSERT INTO "bill_lines" VALUES(7,202604,1,'energy_night',279000,38480,1073592,'88.21',NULL);
INSERT INTO "bill_lines" VALUES(7,202604,2,'distribution',22041,10000,22041,'81.1',NULL);
INSERT INTO "bill_lines" VALUES(7,202604,3,'correction',-2355,NULL,-9062,'91',16);
INSERT INTO "bill_lines" VALUES(8,202604,0,'energy_day',99000,29990,296901,'80',NULL);
INSERT INTO "bill_lines" VALUES(8,202604,1,'energy_night',39000,19990,77961,'80',NULL);
INSERT INTO "bill_lines" VALUES(10,202604,0,'energy_day',159000,48480,770832,'80',NULL);
INSERT INTO "bill_lines" VALUES(10,202604,1,'energy_night',49000,38480,188552,'80',NULL);
INSERT INTO "bill_lines" VALUES(11,202604,0,'energy_day',69000,46480,320712,'80',NULL);
INSERT INTO "bill_lines" VALUES(11,202604,1,'energy_night',34000,36480,124032,'80',NULL);
INSERT INTO "bill_lines" VALUES(12,202604,0,'energy_day',119000,46480,553112,'80',NULL);
INSERT INTO "bill_lines" VALUES(12,202604,1,'energy_night',54000,36480,196992,'80',NULL);
INSERT INTO "bill_lines" VALUES(13,202604,0,'energy_day',209000,48480,1013232,'80',NULL);
INSERT INTO "bill_lines" VALUES(13,202604,1,'energy_night',99000,38480,380952,'80',NULL);
INSERT INTO "bill_lines" VALUES(13,202604,2,'correction',-19000,NULL,-90112,'91',11);
INSERT INTO "bill_lines" VALUES(13,202604,3,'distributor_penalty',NULL,NULL,-250000,'103(1)',12);
INSERT INTO "bill_lines" VALUES(14,202604,0,'energy_day',79000,46480,367192,'80',NULL);
INSERT INTO "bill_lines" VALUES(14,202604,1,'energy_night',39000,36480,142272,'80',NULL);
INSERT INTO "bill_lines" VALUES(1,202605,0,'energy_day',130172,46480,605041,'80',NULL);
INSERT INTO "bill_lines" VALUES(1,202605,1,'energy_day',20828,48480,100972,'80',NULL);
INSERT INTO "bill_lines" VALUES(1,202605,2,'energy_night',69828,36480,254731,'80',NULL);
INSERT INTO "bill_lines" VALUES(1,202605,3,'energy_night',11172,38480,42991,'80',NULL);
INSERT INTO "bill_lines" VALUES(2,202605,0,'energy_day',145802,46480,677685,'80',NULL);
INSERT INTO "bill_lines" VALUES(2,202605,1,'energy_day',45198,48480,219122,'80',NULL);
INSERT INTO "bill_lines" VALUES(2,202605,2,'energy_night',54198,36480,197716,'80',NULL);
INSERT INTO "bill_lines" VALUES(2,202605,3,'energy_night',16802,38480,64652,'80',NULL);
INSERT INTO "bill_lines" VALUES(3,202605,0,'energy_day',1035000,53480,5535180,'80',NULL);
INSERT INTO "bill_lines" VALUES(3,202605,1,'late_penalty',NULL,NULL,126346,'87',20);
INSERT INTO "bill_lines" VALUES(3,202605,2,'late_penalty',NULL,NULL,151696,'87',21);
INSERT INTO "bill_lines" VALUES(3,202605,3,'late_penalty',NULL,NULL,157209,'87',22);
INSERT INTO "bill_lines" VALUES(3,202605,4,'late_penalty',NULL,NULL,83569,'87',23);
INSERT INTO "bill_lines" VALUES(5,202605,0,'energy_day',59713,46480,277546,'88.21',NULL);
INSERT INTO "bill_lines" VALUES(5,202605,1,'energy_night',91000,36480,331968,'88.21',NULL);
INSERT INTO "bill_lines" VALUES(6,202605,0,'energy_day',146319,46480,680091,'88.21',NULL);
INSERT INTO "bill_lines" VALUES(6,202605,1,'energy_night',31000,36480,113088,'88.21',NULL);
INSERT INTO "bill_lines" VALUES(6,202605,2,'distribution',174681,10000,174681,'81.1',NULL);
INSERT INTO "bill_lines" VALUES(7,202605,0,'energy_day',13888,46480,64549,'88.21',NULL);
INSERT INTO "bill_lines" VALUES(7,202605,1,'energy_day',7080,48480,34326,'88.21',NULL);
INSERT INTO "bill_lines" VALUES(7,202605,2,'energy_night',186112,36480,678938,'88.21',NULL);
INSERT INTO "bill_lines" VALUES(7,202605,3,'energy_night',94888,38480,365127,'88.21',NULL);
INSERT INTO "bill_lines" VALUES(7,202605,4,'distribution',25032,10000,25032,'81.1',NULL);
INSERT INTO "bill_lines" VALUES(8,202605,0,'energy_day',101000,29990,302899,'80',NULL);
INSERT INTO "bill_lines" VALUES(8,202605,1,'energy_night',41000,19990,81959,'80',NULL);
INSERT INTO "bill_lines" VALUES(10,202605,0,'energy_day',151887,46480,705970,'80',NULL);
INSERT INTO "bill_lines" VALUES(10,202605,1,'energy_day',9113,48480,44181,'80',NULL);
INSERT INTO "bill_lines" VALUES(10,202605,2,'energy_night',48113,36480,175517,'80',NULL);
INSERT INTO "bill_lines" VALUES(10,202605,3,'energy_night',2887,38480,11108,'80',NULL);
INSERT INTO "bill_lines" VALUES(11,202605,0,'energy_day',71000,46480,330008,'80',NULL);
INSERT INTO "bill_lines" VALUES(11,202605,1,'energy_night',36000,36480,131328,'80',NULL);
INSERT INTO "bill_lines" VALUES(12,202605,0,'energy_day',121000,46480,562408,'80',NULL);
INSERT INTO "bill_lines" VALUES(12,202605,1,'energy_night',56000,36480,204288,'80',NULL);
INSERT INTO "bill_lines" VALUES(13,202605,0,'energy_day',135256,46480,628672,'80',NULL);
INSERT INTO "bill_lines" VALUES(13,202605,1,'energy_day',75744,48480,367205,'80',NULL);
INSERT INTO "bill_lines" VALUES(13,202605,2,'energy_night',64744,36480,236185,'80',NULL);
INSERT INTO "bill_lines" VALUES(13,202605,3,'energy_night',36256,38480,139515,'80',NULL);
INSERT INTO "bill_lines" VALUES(14,202605,0,'energy_day',81000,46480,376488,'80',NULL);
INSERT INTO "bill_lines" VALUES(14,202605,1,'energy_night',41000,36480,149568,'80',NULL);
INSERT INTO "bill_lines" VALUES(1,202606,0,'energy_day',129661,46480,602664,'80',NULL);
INSERT INTO "bill_lines" VALUES(1,202606,1,'energy_day',23339,48480,113147,'80',NULL);
INSERT INTO "bill_lines" VALUES(1,202606,2,'energy_night',70339,36480,256597,'80',NULL);
INSERT INTO "bill_lines" VALUES(1,202606,3,'energy_night',12661,38480,48720,'80',NULL);
INSERT INTO "bill_lines" VALUES(2,202606,0,'energy_day',145113,46480,674484,'80',NULL);
INSERT INTO "bill_lines" VALUES(2,202606,1,'energy_day',47887,48480,232157,'80',NULL);
INSERT INTO "bill_lines" VALUES(2,202606,2,'energy_night',54887,36480,200229,'80',NULL);
INSERT INTO "bill_lines" VALUES(2,202606,3,'energy_night',18113,38480,69698,'80',NULL);
INSERT INTO "bill_lines" VALUES(3,202606,0,'energy_day',1075000,53480,5749100,'80',NULL);
INSERT INTO "bill_lines" VALUES(3,202606,1,'late_penalty',NULL,NULL,117442,'87',24);
INSERT INTO "bill_lines" VALUES(3,202606,2,'late_penalty',NULL,NULL,152138,'87',25);
INSERT INTO "bill_lines" VALUES(3,202606,3,'late_penalty',NULL,NULL,167138,'87',26);
INSERT INTO "bill_lines" VALUES(3,202606,4,'late_penalty',NULL,NULL,77493,'87',27);
INSERT INTO "bill_lines" VALUES(5,202606,0,'energy_day',60958,46480,283333,'88.21',NULL);
INSERT INTO "bill_lines" VALUES(5,202606,1,'energy_night',93000,36480,339264,'88.21',NULL);
INSERT INTO "bill_lines" VALUES(6,202606,0,'energy_day',148042,46480,688099,'88.21',NULL);
INSERT INTO "bill_lines" VALUES(6,202606,1,'energy_night',33000,36480,120384,'88.21',NULL);
INSERT INTO "bill_lines" VALUES(6,202606,2,'distribution',174958,10000,174958,'81.1',NULL);
INSERT INTO "bill_lines" VALUES(7,202606,0,'energy_day',14426,46480,67053,'88.21',NULL);
INSERT INTO "bill_lines" VALUES(7,202606,1,'energy_day',7574,48480,36718,'88.21',NULL);
INSERT INTO "bill_lines" VALUES(7,202606,2,'energy_night',185574,36480,676973,'88.21',NULL);
INSERT INTO "bill_lines" VALUES(7,202606,3,'energy_night',97426,38480,374896,'88.21',NULL);
INSERT INTO "bill_lines" VALUES(7,202606,4,'distribution',26000,10000,26000,'81.1',NULL);
INSERT INTO "bill_lines" VALUES(8,202606,0,'energy_day',99475,29990,298326,'80',NULL);
INSERT INTO "bill_lines" VALUES(8,202606,1,'energy_night',37944,19990,75850,'80',NULL);
INSERT INTO "bill_lines" VALUES(10,202606,0,'energy_day',150926,46480,701504,'80',NULL);
INSERT INTO "bill_lines" VALUES(10,202606,1,'energy_day',12074,48480,58535,'80',NULL);
INSERT INTO "bill_lines" VALUES(10,202606,2,'energy_night',49074,36480,179022,'80',NULL);
INSERT INTO "bill_lines" VALUES(10,202606,3,'energy_night',3926,38480,15107,'80',NULL);
INSERT INTO "bill_lines" VALUES(11,202606,0,'energy_day',73000,46480,339304,'80',NULL);
INSERT INTO "bill_lines" VALUES(11,202606,1,'energy_night',38000,36480,138624,'80',NULL);
INSERT INTO "bill_lines" VALUES(12,202606,0,'energy_day',123000,46480,571704,'80',NULL);
INSERT INTO "bill_lines" VALUES(12,202606,1,'energy_night',58000,36480,211584,'80',NULL);
INSERT INTO "bill_lines" VALUES(13,202606,0,'energy_day',134810,46480,626597,'80',NULL);
INSERT INTO "bill_lines" VALUES(13,202606,1,'energy_day',78190,48480,379065,'80',NULL);
INSERT INTO "bill_lines" VALUES(13,202606,2,'energy_night',65190,36480,237813,'80',NULL);
INSERT INTO "bill_lines" VALUES(13,202606,3,'energy_night',37810,38480,145493,'80',NULL);
INSERT INTO "bill_lines" VALUES(14,202606,0,'energy_day',83000,46480,385784,'80',NULL);
INSERT INTO "bill_lines" VALUES(14,202606,1,'energy_night',43000,36480,156864,'80',NULL);
CREATE TABLE bills (
	id INTEGER NOT NULL, 
	account_id INTEGER NOT NULL, 
	month INTEGER NOT NULL, 
	issued DATE NOT NULL, 
	due DATE NOT NULL, 
	name TEXT NOT NULL, 
	address TEXT NOT NULL, 
	total BIGINT NOT NULL, 
	penalties BIGINT NOT NULL, 
	vat BIGINT NOT NULL, 
	opening_debt BIGINT NOT NULL, 
	closing_debt BIGINT NOT NULL, 
	last_year_day BIGINT, 
	last_year_night BIGINT, 
	tariff_group TEXT NOT NULL, 
	zones INTEGER NOT NULL, 
	ratio BIGINT NOT NULL, 
	losses BIGINT NOT NULL, 
	marginal BOOLEAN NOT NULL, 
	founder_id INTEGER, 
	basis TEXT NOT NULL, 
	used_day BIGINT NOT NULL, 
	used_night BIGINT NOT NULL, 
	exported_day BIGINT NOT NULL, 
	exported_night BIGINT NOT NULL, 
	billed_day BIGINT NOT NULL, 
	billed_night BIGINT NOT NULL, 
	surplus_day BIGINT NOT NULL, 
	surplus_night BIGINT NOT NULL, 
	settled BIGINT NOT NULL, 
	energy BIGINT NOT NULL, 
	distribution BIGINT NOT NULL, 
	closing_day BIGINT, 
	closing_night BIGINT, 
	closing_export_day BIGINT, 
	closing_export_night BIGINT, 
	price_sheet TEXT NOT NULL, 
	workings TEXT NOT NULL, 
	CONSTRAINT pk_bills PRIMARY KEY (id), 
	CONSTRAINT fk_bills_account_id FOREIGN KEY(account_id) REFERENCES accounts (id), 
	CONSTRAINT uq_bills_account_id_month UNIQUE (account_id, month)
);
INSERT INTO "bills" VALUES(1,1,202601,'2026-02-04','2026-02-11','Անի Օրինակյան','Sample street',974168,0,162361,150050,1124218,NULL,NULL,'residential',2,1000,0,0,NULL,'read',143000,73000,0,0,143000,73000,0,0,0,974168,0,1144000,1074000,NULL,NULL,'a5dedb597479ef98','[[["",6,[0,1],[[1001000,1001000],"2026-01-01","distributor",2,null],[[1144000,1074000],"2026-02-01","distributor",15,null]]],[],[]]');
INSERT INTO "bills" VALUES(2,2,202601,'2026-02-04','2026-02-11','Sample 1000002','Sample street',1129608,0,188268,0,1129608,NULL,NULL,'residential',2,1000,0,0,NULL,'read',183000,63000,0,0,183000,63000,0,0,0,1129608,0,1184000,1064000,NULL,NULL,'a5dedb597479ef98','[[["",6,[0,1],[[1001000,1001000],"2026-01-01","distributor",3,null],[[1184000,1064000],"2026-02-01","distributor",16,null]]],[],[]]');
INSERT INTO "bills" VALUES(3,3,202601,'2026-02-04','2026-02-11','Sample 1000003','Sample street',4679500,0,779917,0,4679500,NULL,NULL,'lv',1,20000,15000,0,NULL,'read',875000,0,0,0,875000,0,0,0,0,4679500,0,1044000,NULL,NULL,NULL,'13e0d625ac0b2603','[[["",6,[0],[[1001000],"2026-01-01","distributor",4,null],[[1044000],"2026-02-01","distributor",17,null]]],[],[]]');
INSERT INTO "bills" VALUES(4,4,202601,'2026-02-04','2026-02-11','Sample 1000004','Sample street',0,0,0,0,0,NULL,NULL,'residential',2,1000,0,0,4,'read',103000,53000,323000,0,0,0,207000,0,0,0,0,1104000,1054000,1324000,1000000,'a5dedb597479ef98','[[["",6,[0,1,2,3],[[1001000,1001000,1001000,1000000],"2026-01-01","distributor",5,null],[[1104000,1054000,1324000,1000000],"2026-02-01","distributor",18,null]]],[{"name":"netting_carried","provision":"88.18","values":{"kwh":"40","day":"40","night":"0"}},{"name":"netting_flow","provision":"88.17","values":{"zone":"day","exported":"323","imported":"103","flow":"220"}},{"name":"netting_flow","provision":"88.17","values":{"zone":"night","exported":"0","imported":"53","flow":"-53"}},{"name":"netting_covered","provision":"88.18","values":{}},{"name":"netting_surplus","provision":"88.18","values":{"kwh":"207","day":"207","night":"0"}}],[]]');
INSERT INTO "bills" VALUES(5,5,202601,'2026-02-04','2026-02-11','Sample 1000005','Sample street',557276,0,92879,0,557276,NULL,NULL,'residential',2,1000,0,0,5,'read',123000,83000,263000,0,54753,83000,0,0,0,557276,0,1124000,1084000,1264000,1000000,'a5dedb597479ef98','[[["",6,[0,1,2,3],[[1001000,1001000,1001000,1000000],"2026-01-01","distributor",6,null],[[1124000,1084000,1264000,1000000],"2026-02-01","distributor",19,null]]],[{"name":"netting_own_import","provision":"88.9","values":{"kwh":"206","day":"123","night":"83"}},{"name":"netting_own_export","provision":"88.9","values":{"kwh":"263","day":"263","night":"0"}},{"name":"netting_share","provision":"88.15","values":{"kwh":"137.753","day":"54.753","night":"83"}}],[]]');
INSERT INTO "bills" VALUES(6,6,202601,'2026-02-04','2026-02-11','Sample 1000006','Sample street',905183,0,150864,0,905183,NULL,NULL,'residential',2,1000,0,0,5,'read',313000,23000,0,0,139331,23000,0,0,0,731514,173669,1314000,1024000,NULL,NULL,'64643f6a56f026e8','[[["",6,[0,1],[[1001000,1001000],"2026-01-01","distributor",7,null],[[1314000,1024000],"2026-02-01","distributor",20,null]]],[{"name":"netting_own_import","provision":"88.9","values":{"kwh":"336","day":"313","night":"23"}},{"name":"netting_share","provision":"88.15","values":{"kwh":"162.331","day":"139.331","night":"23"}},{"name":"netting_distributed","provision":"81.1","values":{"kwh":"173.669","day":"173.669","night":"0"}}],[173669,0]]');
INSERT INTO "bills" VALUES(7,7,202601,'2026-02-04','2026-02-11','Sample 1000007','Sample street',1153597,0,192266,0,1153597,NULL,NULL,'residential',2,1000,0,0,5,'read',38000,273000,0,0,16916,273000,0,0,0,1132513,21084,1039000,1274000,NULL,NULL,'64643f6a56f026e8','[[["",6,[0,1],[[1001000,1001000],"2026-01-01","distributor",8,null],[[1039000,1274000],"2026-02-01","distributor",21,null]]],[{"name":"netting_own_import","provision":"88.9","values":{"kwh":"311","day":"38","night":"273"}},{"name":"netting_share","provision":"88.15","values":{"kwh":"289.916","day":"16.916","night":"273"}},{"name":"netting_distributed","provision":"81.1","values":{"kwh":"21.084","day":"21.084","night":"0"}}],[21084,0]]');
INSERT INTO "bills" VALUES(8,8,202601,'2026-02-04','2026-02-11','Sample 1000008','Sample street',344874,0,57479,0,344874,NULL,NULL,'vulnerable',2,1000,0,0,NULL,'read',93000,33000,0,0,93000,33000,0,0,0,344874,0,1094000,1034000,NULL,NULL,'c16002bef4e5fa76','[[["",6,[0,1],[[1001000,1001000],"2026-01-01","distributor",9,null],[[1094000,1034000],"2026-02-01","distributor",22,null]]],[],[]]');
INSERT INTO "bills" VALUES(9,10,202601,'2026-02-04','2026-02-11','Sample 1000010','Sample street',868008,0,144668,0,868008,NULL,NULL,'residential',2,1000,0,0,NULL,'read',153000,43000,0,0,153000,43000,0,0,0,868008,0,1154000,1044000,NULL,NULL,'a5dedb597479ef98','[[["",6,[0,1],[[1001000,1001000],"2026-01-01","distributor",10,null],[[1154000,1044000],"2026-02-01","distributor",23,null]]],[],[]]');
INSERT INTO "bills" VALUES(10,11,202601,'2026-02-04','2026-02-11','Sample 1000011','Sample street',394968,0,65828,0,394968,NULL,NULL,'residential',2,1000,0,0,NULL,'read',63000,28000,0,0,63000,28000,0,0,0,394968,0,1064000,1029000,NULL,NULL,'a5dedb597479ef98','[[["",6,[0,1],[[1001000,1001000],"2026-01-01","distributor",11,null],[[1064000,1029000],"2026-02-01","distributor",24,null]]],[],[]]');
INSERT INTO "bills" VALUES(11,12,202601,'2026-02-04','2026-02-11','Sample 1000012','Sample street',700328,0,116721,0,700328,NULL,NULL,'residential',2,1000,0,0,NULL,'read',113000,48000,0,0,113000,48000,0,0,0,700328,0,1114000,1049000,NULL,NULL,'a5dedb597479ef98','[[["",6,[0,1],[[1001000,1001000],"2026-01-01","distributor",12,null],[[1114000,1049000],"2026-02-01","distributor",25,null]]],[],[]]');
INSERT INTO "bills" VALUES(12,13,202601,'2026-02-04','2026-02-11','Sample 1000013','Sample street',1342008,0,223668,0,1342008,NULL,NULL,'residential',2,1000,0,0,NULL,'read',203000,93000,0,0,203000,93000,0,0,0,1342008,0,1204000,1094000,NULL,NULL,'a5dedb597479ef98','[[["",6,[0,1],[[1001000,1001000],"2026-01-01","distributor",13,null],[[1204000,1094000],"2026-02-01","distributor",26,null]]],[],[]]');
INSERT INTO "bills" VALUES(13,14,202601,'2026-02-04','2026-02-11','Sample 1000014','Sample street',459688,0,76615,0,459688,NULL,NULL,'residential',2,1000,0,0,NULL,'read',73000,33000,0,0,73000,33000,0,0,0,459688,0,1074000,1034000,NULL,NULL,'a5dedb597479ef98','[[["",6,[0,1],[[1001000,1001000],"2026-01-01","distributor",14,null],[[1074000,1034000],"2026-02-01","distributor",27,null]]],[],[]]');
INSERT INTO "bills" VALUES(14,1,202602,'2026-03-04','2026-03-11','Անի Օրինակյան','Sample street',991560,0,165260,1124218,991560,NULL,NULL,'residential',2,1000,0,0,NULL,'read',145000,75000,0,0,145000,75000,0,0,0,991560,0,1289000,1149000,NULL,NULL,'a5dedb597479ef98','[[["",6,[0,1],[[1144000,1074000],"2026-02-01","distributor",15,null],[[1289000,1149000],"2026-03-01","distributor",28,null]]],[],[]]');
INSERT INTO "bills" VALUES(15,2,202602,'2026-03-04','2026-03-11','Sample 1000002','Sample street',1147000,0,191167,1129608,1147000,NULL,NULL,'residential',2,1000,0,0,NULL,'read',185000,65000,0,0,185000,65000,0,0,0,1147000,0,1369000,1129000,NULL,NULL,'a5dedb597479ef98','[[["",6,[0,1],[[1184000,1064000],"2026-02-01","distributor",16,null],[[1369000,1129000],"2026-03-01","distributor",29,null]]],[],[]]');
INSERT INTO "bills" VALUES(16,3,202602,'2026-03-04','2026-03-11','Sample 1000003','Sample street',4949574,56154,815570,4679500,9629074,NULL,NULL,'lv',1,20000,15000,0,NULL,'read',915000,0,0,0,915000,0,0,0,0,4893420,0,1089000,NULL,NULL,NULL,'13e0d625ac0b2603','[[["",6,[0],[[1044000],"2026-02-01","distributor",17,null],[[1089000],"2026-03-01","distributor",30,null]]],[],[]]');
INSERT INTO "bills" VALUES(17,4,202602,'2026-03-04','2026-03-11','Sample 1000004','Sample street',0,0,0,0,0,NULL,NULL,'residential',2,1000,0,0,4,'read',105000,55000,325000,0,0,0,372000,0,0,0,0,1209000,1109000,1649000,1000000,'a5dedb597479ef98','[[["",6,[0,1,2,3],[[1104000,1054000,1324000,1000000],"2026-02-01","distributor",18,null],[[1209000,1109000,1649000,1000000],"2026-03-01","distributor",31,null]]],[{"name":"netting_carried","provision":"88.18","values":{"kwh":"207","day":"207","night":"0"}},{"name":"netting_flow","provision":"88.17","values":{"zone":"day","exported":"325","imported":"105","flow":"220"}},{"name":"netting_flow","provision":"88.17","values":{"zone":"night","exported":"0","imported":"55","flow":"-55"}},{"name":"netting_covered","provision":"88.18","values":{}},{"name":"netting_surplus","provision":"88.18","values":{"kwh":"372","day":"372","night":"0"}}],[]]');
INSERT INTO "bills" VALUES(18,5,202602,'2026-03-04','2026-03-11','Sample 1000005','Sample street',570317,0,95053,557276,570317,NULL,NULL,'residential',2,1000,0,0,5,'read',125000,85000,265000,0,55989,85000,0,0,0,570317,0,1249000,1169000,1529000,1000000,'a5dedb597479ef98','[[["",6,[0,1,2,3],[[1124000,1084000,1264000,1000000],"2026-02-01","distributor",19,null],[[1249000,1169000,1529000,1000000],"2026-03-01","distributor",32,null]]],[{"name":"netting_own_import","provision":"88.9","values":{"kwh":"210","day":"125","night":"85"}},{"name":"netting_own_export","provision":"88.9","values":{"kwh":"265","day":"265","night":"0"}},{"name":"netting_share","provision":"88.15","values":{"kwh":"140.989","day":"55.989","night":"85"}}],[]]');
INSERT INTO "bills" VALUES(19,6,202602,'2026-03-04','2026-03-11','Sample 1000006','Sample street',920911,0,153485,905183,920911,NULL,NULL,'residential',2,1000,0,0,5,'read',315000,25000,0,0,141094,25000,0,0,0,747005,173906,1629000,1049000,NULL,NULL,'64643f6a56f026e8','[[["",6,[0,1],[[1314000,1024000],"2026-02-01","distributor",20,null],[[1629000,1049000],"2026-03-01","distributor",33,null]]],[{"name":"netting_own_import","provision":"88.9","values":{"kwh":"340","day":"315","night":"25"}},{"name":"netting_share","provision":"88.15","values":{"kwh":"166.094","day":"141.094","night":"25"}},{"name":"netting_distributed","provision":"81.1","values":{"kwh":"173.906","day":"173.906","night":"0"}}],[173906,0]]');
INSERT INTO "bills" VALUES(20,7,202602,'2026-03-04','2026-03-11','Sample 1000007','Sample street',1167145,0,194524,1153597,1167145,NULL,NULL,'residential',2,1000,0,0,5,'read',40000,275000,0,0,17917,275000,0,0,0,1145062,22083,1079000,1549000,NULL,NULL,'64643f6a56f026e8','[[["",6,[0,1],[[1039000,1274000],"2026-02-01","distributor",21,null],[[1079000,1549000],"2026-03-01","distributor",34,null]]],[{"name":"netting_own_import","provision":"88.9","values":{"kwh":"315","day":"40","night":"275"}},{"name":"netting_share","provision":"88.15","values":{"kwh":"292.917","day":"17.917","night":"275"}},{"name":"netting_distributed","provision":"81.1","values":{"kwh":"22.083","day":"22.083","night":"0"}}],[22083,0]]');
INSERT INTO "bills" VALUES(21,8,202602,'2026-03-04','2026-03-11','Sample 1000008','Sample street',354870,0,59145,344874,354870,NULL,NULL,'vulnerable',2,1000,0,0,NULL,'read',95000,35000,0,0,95000,35000,0,0,0,354870,0,1189000,1069000,NULL,NULL,'c16002bef4e5fa76','[[["",6,[0,1],[[1094000,1034000],"2026-02-01","distributor",22,null],[[1189000,1069000],"2026-03-01","distributor",35,null]]],[],[]]');
INSERT INTO "bills" VALUES(22,10,202602,'2026-03-04','2026-03-11','Sample 1000010','Sample street',884600,0,147433,868008,884600,NULL,NULL,'residential',2,1000,0,0,NULL,'read',155000,45000,0,0,155000,45000,0,0,0,884600,0,1309000,1089000,NULL,NULL,'a5dedb597479ef98','[[["",6,[0,1],[[1154000,1044000],"2026-02-01","distributor",23,null],[[1309000,1089000],"2026-03-01","distributor",36,null]]],[],[]]');
INSERT INTO "bills" VALUES(23,12,202602,'2026-03-04','2026-03-11','Sample 1000012','Sample street',716920,0,119487,700328,716920,NULL,NULL,'residential',2,1000,0,0,NULL,'read',115000,50000,0,0,115000,50000,0,0,0,716920,0,1229000,1099000,NULL,NULL,'a5dedb597479ef98','[[["",6,[0,1],[[1114000,1049000],"2026-02-01","distributor",25,null],[[1229000,1099000],"2026-03-01","distributor",37,null]]],[],[]]');
INSERT INTO "bills" VALUES(24,13,202602,'2026-03-04','2026-03-11','Sample 1000013','Sample street',1359400,0,226567,1342008,1359400,NULL,NULL,'residential',2,1000,0,0,NULL,'read',205000,95000,0,0,205000,95000,0,0,0,1359400,0,1409000,1189000,NULL,NULL,'a5dedb597479ef98','[[["",6,[0,1],[[1204000,1094000],"2026-02-01","distributor",26,null],[[1409000,1189000],"2026-03-01","distributor",38,null]]],[],[]]');
INSERT INTO "bills" VALUES(25,14,202602,'2026-03-04','2026-03-11','Sample 1000014','Sample street',476280,0,79380,459688,476280,NULL,NULL,'residential',2,1000,0,0,NULL,'read',75000,35000,0,0,75000,35000,0,0,0,476280,0,1149000,1069000,NULL,NULL,'a5dedb597479ef98','[[["",6,[0,1],[[1074000,1034000],"2026-02-01","distributor",27,null],[[1149000,1069000],"2026-03-01","distributor",39,null]]],[],[]]');
INSERT INTO "bills" VALUES(26,1,202603,'2026-04-04','2026-04-13','Անի Օրինակյան','Sample street',1008952,0,168159,991560,1008952,NULL,NULL,'residential',2,1000,0,0,NULL,'read',147000,77000,0,0,147000,77000,0,0,0,1008952,0,1436000,1226000,NULL,NULL,'a5dedb597479ef98','[[["",6,[0,1],[[1289000,1149000],"2026-03-01","distributor",28,null],[[1436000,1226000],"2026-04-01","distributor",41,null]]],[],[]]');
INSERT INTO "bills" VALUES(27,2,202603,'2026-04-04','2026-04-13','Sample 1000002','Sample street',878192,0,249817,1147000,878192,NULL,NULL,'residential',2,1000,0,0,NULL,'read',256000,67000,0,0,256000,67000,0,0,0,1498904,0,1556000,1196000,NULL,NULL,'a5dedb597479ef98','[[["",6,[0,1],[[1300000,1129000],"2026-03-01","staff",40,null],[[1556000,1196000],"2026-04-01","distributor",52,null]]],[],[]]');
INSERT INTO "bills" VALUES(28,3,202603,'2026-04-04','2026-04-13','Sample 1000003','Sample street',6359326,1288066,851223,9629074,15988400,NULL,NULL,'lv',1,20000,15000,0,NULL,'read',955000,0,0,0,955000,0,0,0,0,5107340,0,1136000,NULL,NULL,NULL,'13e0d625ac0b2603','[[["",6,[0],[[1089000],"2026-03-01","distributor",30,null],[[1136000],"2026-04-01","distributor",42,null]]],[],[]]');
INSERT INTO "bills" VALUES(29,4,202603,'2026-04-04','2026-04-13','Sample 1000004','Sample street',0,0,0,0,0,NULL,NULL,'residential',2,1000,0,0,4,'read',107000,57000,327000,0,0,0,535000,0,0,0,0,1316000,1166000,1976000,1000000,'a5dedb597479ef98','[[["",6,[0,1,2,3],[[1209000,1109000,1649000,1000000],"2026-03-01","distributor",31,null],[[1316000,1166000,1976000,1000000],"2026-04-01","distributor",43,null]]],[{"name":"netting_carried","provision":"88.18","values":{"kwh":"372","day":"372","night":"0"}},{"name":"netting_flow","provision":"88.17","values":{"zone":"day","exported":"327","imported":"107","flow":"220"}},{"name":"netting_flow","provision":"88.17","values":{"zone":"night","exported":"0","imported":"57","flow":"-57"}},{"name":"netting_covered","provision":"88.18","values":{}},{"name":"netting_surplus","provision":"88.18","values":{"kwh":"535","day":"535","night":"0"}}],[]]');
INSERT INTO "bills" VALUES(30,5,202603,'2026-04-04','2026-04-13','Sample 1000005','Sample street',583372,0,97229,570317,583372,NULL,NULL,'residential',2,1000,0,0,5,'read',127000,87000,267000,0,57228,87000,0,0,0,583372,0,1376000,1256000,1796000,1000000,'a5dedb597479ef98','[[["",6,[0,1,2,3],[[1249000,1169000,1529000,1000000],"2026-03-01","distributor",32,null],[[1376000,1256000,1796000,1000000],"2026-04-01","distributor",44,null]]],[{"name":"netting_own_import","provision":"88.9","values":{"kwh":"214","day":"127","night":"87"}},{"name":"netting_own_export","provision":"88.9","values":{"kwh":"267","day":"267","night":"0"}},{"name":"netting_share","provision":"88.15","values":{"kwh":"144.228","day":"57.228","night":"87"}}],[]]');
INSERT INTO "bills" VALUES(31,6,202603,'2026-04-04','2026-04-13','Sample 1000006','Sample street',936598,0,156100,920911,936598,NULL,NULL,'residential',2,1000,0,0,5,'read',317000,27000,0,0,142846,27000,0,0,0,762444,174154,1946000,1076000,NULL,NULL,'64643f6a56f026e8','[[["",6,[0,1],[[1629000,1049000],"2026-03-01","distributor",33,null],[[1946000,1076000],"2026-04-01","distributor",45,null]]],[{"name":"netting_own_import","provision":"88.9","values":{"kwh":"344","day":"317","night":"27"}},{"name":"netting_share","provision":"88.15","values":{"kwh":"169.846","day":"142.846","night":"27"}},{"name":"netting_distributed","provision":"81.1","values":{"kwh":"174.154","day":"174.154","night":"0"}}],[174154,0]]');
INSERT INTO "bills" VALUES(32,7,202603,'2026-04-04','2026-04-13','Sample 1000007','Sample street',1180723,0,196787,1167145,1180723,NULL,NULL,'residential',2,1000,0,0,5,'read',42000,277000,0,0,18926,277000,0,0,0,1157649,23074,1121000,1826000,NULL,NULL,'64643f6a56f026e8','[[["",6,[0,1],[[1079000,1549000],"2026-03-01","distributor",34,null],[[1121000,1826000],"2026-04-01","distributor",46,null]]],[{"name":"netting_own_import","provision":"88.9","values":{"kwh":"319","day":"42","night":"277"}},{"name":"netting_share","provision":"88.15","values":{"kwh":"295.926","day":"18.926","night":"277"}},{"name":"netting_distributed","provision":"81.1","values":{"kwh":"23.074","day":"23.074","night":"0"}}],[23074,0]]');
INSERT INTO "bills" VALUES(33,8,202603,'2026-04-04','2026-04-13','Sample 1000008','Sample street',364866,0,60811,354870,364866,NULL,NULL,'vulnerable',2,1000,0,0,NULL,'read',97000,37000,0,0,97000,37000,0,0,0,364866,0,1286000,1106000,NULL,NULL,'c16002bef4e5fa76','[[["",6,[0,1],[[1189000,1069000],"2026-03-01","distributor",35,null],[[1286000,1106000],"2026-04-01","distributor",47,null]]],[],[]]');
INSERT INTO "bills" VALUES(34,10,202603,'2026-04-04','2026-04-13','Sample 1000010','Sample street',941992,0,156999,884600,941992,NULL,NULL,'residential',2,1000,0,0,NULL,'read',157000,47000,0,0,157000,47000,0,0,0,941992,0,1466000,1136000,NULL,NULL,'a5dedb597479ef98','[[["",6,[0,1],[[1309000,1089000],"2026-03-01","distributor",36,null],[[1466000,1136000],"2026-04-01","distributor",48,null]]],[],[]]');
INSERT INTO "bills" VALUES(35,11,202602,'2026-04-04','2026-04-13','Sample 1000011','Sample street',201132,0,66436,394968,201132,NULL,NULL,'residential',2,1000,0,0,NULL,'interpolated',63000,29000,0,0,63000,29000,0,0,0,398616,0,1127000,1058000,NULL,NULL,'a5dedb597479ef98','[[["",6,[0,1],[[1064000,1029000],"2026-02-01","distributor",24,null],[[1127000,1058000],"2026-03-01","interpolated",null,[[[1064000,1029000],"2026-02-01","distributor",24,null],[[1196000,1091000],"2026-04-01","distributor",53,null]]]]],[],[]]');
INSERT INTO "bills" VALUES(36,11,202603,'2026-04-04','2026-04-13','Sample 1000011','Sample street',441096,0,73516,201132,642228,NULL,NULL,'residential',2,1000,0,0,NULL,'interpolated',69000,33000,0,0,69000,33000,0,0,0,441096,0,1196000,1091000,NULL,NULL,'a5dedb597479ef98','[[["",6,[0,1],[[1127000,1058000],"2026-03-01","interpolated",null,[[[1064000,1029000],"2026-02-01","distributor",24,null],[[1196000,1091000],"2026-04-01","distributor",53,null]]],[[1196000,1091000],"2026-04-01","distributor",53,null]]],[],[]]');
INSERT INTO "bills" VALUES(37,12,202603,'2026-04-04','2026-04-13','Sample 1000012','Sample street',733512,0,122252,716920,733512,NULL,NULL,'residential',2,1000,0,0,NULL,'read',117000,52000,0,0,117000,52000,0,0,0,733512,0,1346000,1151000,NULL,NULL,'a5dedb597479ef98','[[["",6,[0,1],[[1229000,1099000],"2026-03-01","distributor",37,null],[[1346000,1151000],"2026-04-01","distributor",49,null]]],[],[]]');
INSERT INTO "bills" VALUES(38,13,202603,'2026-04-04','2026-04-13','Sample 1000013','Sample street',1376792,0,229465,1359400,1376792,NULL,NULL,'residential',2,1000,0,0,NULL,'read',207000,97000,0,0,207000,97000,0,0,0,1376792,0,1616000,1286000,NULL,NULL,'a5dedb597479ef98','[[["",6,[0,1],[[1409000,1189000],"2026-03-01","distributor",38,null],[[1616000,1286000],"2026-04-01","distributor",50,null]]],[],[]]');
INSERT INTO "bills" VALUES(39,14,202603,'2026-04-04','2026-04-13','Sample 1000014','Sample street',492872,0,82145,476280,492872,NULL,NULL,'residential',2,1000,0,0,NULL,'read',77000,37000,0,0,77000,37000,0,0,0,492872,0,1226000,1106000,NULL,NULL,'a5dedb597479ef98','[[["",6,[0,1],[[1149000,1069000],"2026-03-01","distributor",39,null],[[1226000,1106000],"2026-04-01","distributor",51,null]]],[],[]]');
INSERT INTO "bills" VALUES(40,1,202604,'2026-05-04','2026-05-11','Անի Օրինակյան','Sample street',1026344,0,171057,1008952,1026344,NULL,NULL,'residential',2,1000,0,0,NULL,'read',149000,79000,0,0,149000,79000,0,0,0,1026344,0,1585000,1305000,NULL,NULL,'a5dedb597479ef98','[[["",6,[0,1],[[1436000,1226000],"2026-04-01","distributor",41,null],[[1585000,1305000],"2026-05-01","distributor",55,null]]],[],[]]');
INSERT INTO "bills" VALUES(41,2,202604,'2026-05-04','2026-05-11','Sample 1000002','Sample street',1181784,0,196964,878192,1181784,NULL,NULL,'residential',2,1000,0,0,NULL,'read',189000,69000,0,0,189000,69000,0,0,0,1181784,0,1745000,1265000,NULL,NULL,'a5dedb597479ef98','[[["",6,[0,1],[[1556000,1196000],"2026-04-01","distributor",52,null],[[1745000,1265000],"2026-05-01","distributor",56,null]]],[],[]]');
INSERT INTO "bills" VALUES(42,3,202604,'2026-05-04','2026-05-11','Sample 1000003','Sample street',5929446,358186,886877,15988400,21917846,NULL,NULL,'lv',1,20000,15000,0,NULL,'read',995000,0,0,0,995000,0,0,0,0,5321260,0,1185000,NULL,NULL,NULL,'13e0d625ac0b2603','[[["",6,[0],[[1136000],"2026-04-01","distributor",42,null],[[1185000],"2026-05-01","distributor",57,null]]],[],[]]');
INSERT INTO "bills" VALUES(43,4,202604,'2026-05-04','2026-05-11','Sample 1000004','Sample street',0,0,0,0,0,NULL,NULL,'residential',2,1000,0,0,4,'read',109000,59000,329000,0,0,0,0,0,696000,0,0,1425000,1225000,2305000,1000000,'a5dedb597479ef98','[[["",6,[0,1,2,3],[[1316000,1166000,1976000,1000000],"2026-04-01","distributor",43,null],[[1425000,1225000,2305000,1000000],"2026-05-01","distributor",58,null]]],[{"name":"netting_carried","provision":"88.18","values":{"kwh":"535","day":"535","night":"0"}},{"name":"netting_flow","provision":"88.17","values":{"zone":"day","exported":"329","imported":"109","flow":"220"}},{"name":"netting_flow","provision":"88.17","values":{"zone":"night","exported":"0","imported":"59","flow":"-59"}},{"name":"netting_covered","provision":"88.18","values":{}},{"name":"netting_settled","provision":"88.24","values":{"kwh":"696","day":"696","night":"0"}}],[]]');
INSERT INTO "bills" VALUES(44,5,202604,'2026-05-04','2026-05-11','Sample 1000005','Sample street',590821,0,103985,583372,590821,NULL,NULL,'residential',2,1000,0,0,5,'read',129000,89000,269000,0,64380,89000,0,0,0,623910,0,1505000,1345000,2065000,1000000,'a5dedb597479ef98','[[["",6,[0,1,2,3],[[1376000,1256000,1796000,1000000],"2026-04-01","distributor",44,null],[[1505000,1345000,2065000,1000000],"2026-05-01","distributor",59,null]]],[{"name":"netting_own_import","provision":"88.9","values":{"kwh":"218","day":"129","night":"89"}},{"name":"netting_own_export","provision":"88.9","values":{"kwh":"269","day":"269","night":"0"}},{"name":"netting_share","provision":"88.15","values":{"kwh":"153.38","day":"64.38","night":"89"}}],[]]');
INSERT INTO "bills" VALUES(45,6,202604,'2026-05-04','2026-05-11','Sample 1000006','Sample street',750025,0,195771,936598,750025,NULL,NULL,'residential',2,1000,0,0,5,'read',364000,29000,0,0,181661,29000,0,0,0,992285,182339,2265000,1105000,NULL,NULL,'64643f6a56f026e8','[[["",6,[0,1],[[1901000,1076000],"2026-04-01","staff",54,null],[[2265000,1105000],"2026-05-01","distributor",67,null]]],[{"name":"netting_own_import","provision":"88.9","values":{"kwh":"393","day":"364","night":"29"}},{"name":"netting_share","provision":"88.15","values":{"kwh":"210.661","day":"181.661","night":"29"}},{"name":"netting_distributed","provision":"81.1","values":{"kwh":"182.339","day":"182.339","night":"0"}}],[182339,0]]');
INSERT INTO "bills" VALUES(46,7,202604,'2026-05-04','2026-05-11','Sample 1000007','Sample street',1193028,0,200348,1180723,1193028,NULL,NULL,'residential',2,1000,0,0,5,'read',44000,279000,0,0,21959,279000,0,0,0,1180049,22041,1165000,2105000,NULL,NULL,'64643f6a56f026e8','[[["",6,[0,1],[[1121000,1826000],"2026-04-01","distributor",46,null],[[1165000,2105000],"2026-05-01","distributor",60,null]]],[{"name":"netting_own_import","provision":"88.9","values":{"kwh":"323","day":"44","night":"279"}},{"name":"netting_share","provision":"88.15","values":{"kwh":"300.959","day":"21.959","night":"279"}},{"name":"netting_distributed","provision":"81.1","values":{"kwh":"22.041","day":"22.041","night":"0"}}],[22041,0]]');
INSERT INTO "bills" VALUES(47,8,202604,'2026-05-04','2026-05-11','Sample 1000008','Sample street',374862,0,62477,364866,374862,NULL,NULL,'vulnerable',2,1000,0,0,NULL,'read',99000,39000,0,0,99000,39000,0,0,0,374862,0,1385000,1145000,NULL,NULL,'c16002bef4e5fa76','[[["",6,[0,1],[[1286000,1106000],"2026-04-01","distributor",47,null],[[1385000,1145000],"2026-05-01","distributor",61,null]]],[],[]]');
INSERT INTO "bills" VALUES(48,10,202604,'2026-05-04','2026-05-11','Sample 1000010','Sample street',959384,0,159897,941992,959384,NULL,NULL,'residential',2,1000,0,0,NULL,'read',159000,49000,0,0,159000,49000,0,0,0,959384,0,1625000,1185000,NULL,NULL,'a5dedb597479ef98','[[["",6,[0,1],[[1466000,1136000],"2026-04-01","distributor",48,null],[[1625000,1185000],"2026-05-01","distributor",62,null]]],[],[]]');
INSERT INTO "bills" VALUES(49,11,202604,'2026-05-04','2026-05-11','Sample 1000011','Sample street',444744,0,74124,642228,444744,NULL,NULL,'residential',2,1000,0,0,NULL,'read',69000,34000,0,0,69000,34000,0,0,0,444744,0,1265000,1125000,NULL,NULL,'a5dedb597479ef98','[[["",6,[0,1],[[1196000,1091000],"2026-04-01","distributor",53,null],[[1265000,1125000],"2026-05-01","distributor",63,null]]],[],[]]');
INSERT INTO "bills" VALUES(50,12,202604,'2026-05-04','2026-05-11','Sample 1000012','Sample street',750104,0,125017,733512,750104,NULL,NULL,'residential',2,1000,0,0,NULL,'read',119000,54000,0,0,119000,54000,0,0,0,750104,0,1465000,1205000,NULL,NULL,'a5dedb597479ef98','[[["",6,[0,1],[[1346000,1151000],"2026-04-01","distributor",49,null],[[1465000,1205000],"2026-05-01","distributor",64,null]]],[],[]]');
INSERT INTO "bills" VALUES(51,13,202604,'2026-05-04','2026-05-11','Sample 1000013','Sample street',1054072,0,232364,1376792,1054072,NULL,NULL,'residential',2,1000,0,0,NULL,'read',209000,99000,0,0,209000,99000,0,0,0,1394184,0,1825000,1385000,NULL,NULL,'a5dedb597479ef98','[[["",6,[0,1],[[1616000,1286000],"2026-04-01","distributor",50,null],[[1825000,1385000],"2026-05-01","distributor",65,null]]],[],[]]');
INSERT INTO "bills" VALUES(52,14,202604,'2026-05-04','2026-05-11','Sample 1000014','Sample street',509464,0,84911,492872,509464,NULL,NULL,'residential',2,1000,0,0,NULL,'read',79000,39000,0,0,79000,39000,0,0,0,509464,0,1305000,1145000,NULL,NULL,'a5dedb597479ef98','[[["",6,[0,1],[[1226000,1106000],"2026-04-01","distributor",51,null],[[1305000,1145000],"2026-05-01","distributor",66,null]]],[],[]]');
INSERT INTO "bills" VALUES(53,1,202605,'2026-06-04','2026-06-11','Անի Օրինակյան','Sample street',1003735,0,167289,1026344,1003735,NULL,NULL,'residential',2,1000,0,1,NULL,'read',151000,81000,0,0,151000,81000,0,0,0,1003735,0,1736000,1386000,NULL,NULL,'a5dedb597479ef98','[[["",6,[0,1],[[1585000,1305000],"2026-05-01","distributor",55,null],[[1736000,1386000],"2026-06-01","distributor",69,null]]],[],[]]');
INSERT INTO "bills" VALUES(54,2,202605,'2026-06-04','2026-06-11','Sample 1000002','Sample street',1159175,0,193196,1181784,1159175,NULL,NULL,'residential',2,1000,0,1,NULL,'read',191000,71000,0,0,191000,71000,0,0,0,1159175,0,1936000,1336000,NULL,NULL,'a5dedb597479ef98','[[["",6,[0,1],[[1745000,1265000],"2026-05-01","distributor",56,null],[[1936000,1336000],"2026-06-01","distributor",70,null]]],[],[]]');
INSERT INTO "bills" VALUES(55,3,202605,'2026-06-04','2026-06-11','Sample 1000003','Sample street',6054000,518820,922530,21917846,27971846,NULL,NULL,'lv',1,20000,15000,1,NULL,'read',1035000,0,0,0,1035000,0,0,0,0,5535180,0,1236000,NULL,NULL,NULL,'13e0d625ac0b2603','[[["",6,[0],[[1185000],"2026-05-01","distributor",57,null],[[1236000],"2026-06-01","distributor",71,null]]],[],[]]');
INSERT INTO "bills" VALUES(56,4,202605,'2026-06-04','2026-06-11','Sample 1000004','Sample street',0,0,0,0,0,NULL,NULL,'residential',2,1000,0,1,4,'read',111000,61000,301000,0,0,0,129000,0,0,0,0,1536000,1286000,2636000,1000000,'a5dedb597479ef98','[[["",6,[0,1,2,3],[[1425000,1225000,2335000,1000000],"2026-05-01","staff",68,null],[[1536000,1286000,2636000,1000000],"2026-06-01","distributor",72,null]]],[{"name":"netting_flow","provision":"88.17","values":{"zone":"day","exported":"301","imported":"111","flow":"190"}},{"name":"netting_flow","provision":"88.17","values":{"zone":"night","exported":"0","imported":"61","flow":"-61"}},{"name":"netting_covered","provision":"88.18","values":{}},{"name":"netting_surplus","provision":"88.18","values":{"kwh":"129","day":"129","night":"0"}}],[]]');
INSERT INTO "bills" VALUES(57,5,202605,'2026-06-04','2026-06-11','Sample 1000005','Sample street',609514,0,101586,590821,609514,NULL,NULL,'residential',2,1000,0,1,5,'read',131000,91000,271000,0,59713,91000,0,0,0,609514,0,1636000,1436000,2336000,1000000,'a5dedb597479ef98','[[["",6,[0,1,2,3],[[1505000,1345000,2065000,1000000],"2026-05-01","distributor",59,null],[[1636000,1436000,2336000,1000000],"2026-06-01","distributor",73,null]]],[{"name":"netting_own_import","provision":"88.9","values":{"kwh":"222","day":"131","night":"91"}},{"name":"netting_own_export","provision":"88.9","values":{"kwh":"271","day":"271","night":"0"}},{"name":"netting_share","provision":"88.15","values":{"kwh":"150.713","day":"59.713","night":"91"}}],[]]');
INSERT INTO "bills" VALUES(58,6,202605,'2026-06-04','2026-06-11','Sample 1000006','Sample street',967860,0,161310,750025,967860,NULL,NULL,'residential',2,1000,0,1,5,'read',321000,31000,0,0,146319,31000,0,0,0,793179,174681,2586000,1136000,NULL,NULL,'64643f6a56f026e8','[[["",6,[0,1],[[2265000,1105000],"2026-05-01","distributor",67,null],[[2586000,1136000],"2026-06-01","distributor",74,null]]],[{"name":"netting_own_import","provision":"88.9","values":{"kwh":"352","day":"321","night":"31"}},{"name":"netting_share","provision":"88.15","values":{"kwh":"177.319","day":"146.319","night":"31"}},{"name":"netting_distributed","provision":"81.1","values":{"kwh":"174.681","day":"174.681","night":"0"}}],[174681,0]]');
INSERT INTO "bills" VALUES(59,7,202605,'2026-06-04','2026-06-11','Sample 1000007','Sample street',1167972,0,194662,1193028,1167972,NULL,NULL,'residential',2,1000,0,1,5,'read',46000,281000,0,0,20968,281000,0,0,0,1142940,25032,1211000,2386000,NULL,NULL,'64643f6a56f026e8','[[["",6,[0,1],[[1165000,2105000],"2026-05-01","distributor",60,null],[[1211000,2386000],"2026-06-01","distributor",75,null]]],[{"name":"netting_own_import","provision":"88.9","values":{"kwh":"327","day":"46","night":"281"}},{"name":"netting_share","provision":"88.15","values":{"kwh":"301.968","day":"20.968","night":"281"}},{"name":"netting_distributed","provision":"81.1","values":{"kwh":"25.032","day":"25.032","night":"0"}}],[25032,0]]');
INSERT INTO "bills" VALUES(60,8,202605,'2026-06-04','2026-06-11','Sample 1000008','Sample street',384858,0,64143,374862,384858,NULL,NULL,'vulnerable',2,1000,0,1,NULL,'read',101000,41000,0,0,101000,41000,0,0,0,384858,0,1486000,1186000,NULL,NULL,'c16002bef4e5fa76','[[["",6,[0,1],[[1385000,1145000],"2026-05-01","distributor",61,null],[[1486000,1186000],"2026-06-01","distributor",76,null]]],[],[]]');
INSERT INTO "bills" VALUES(61,10,202605,'2026-06-04','2026-06-11','Sample 1000010','Sample street',936776,0,156129,959384,936776,NULL,NULL,'residential',2,1000,0,1,NULL,'read',161000,51000,0,0,161000,51000,0,0,0,936776,0,1786000,1236000,NULL,NULL,'a5dedb597479ef98','[[["",6,[0,1],[[1625000,1185000],"2026-05-01","distributor",62,null],[[1786000,1236000],"2026-06-01","distributor",77,null]]],[],[]]');
INSERT INTO "bills" VALUES(62,11,202605,'2026-06-04','2026-06-11','Sample 1000011','Sample street',461336,0,76889,444744,461336,NULL,NULL,'residential',2,1000,0,1,NULL,'read',71000,36000,0,0,71000,36000,0,0,0,461336,0,1336000,1161000,NULL,NULL,'a5dedb597479ef98','[[["",6,[0,1],[[1265000,1125000],"2026-05-01","distributor",63,null],[[1336000,1161000],"2026-06-01","distributor",78,null]]],[],[]]');
INSERT INTO "bills" VALUES(63,12,202605,'2026-06-04','2026-06-11','Sample 1000012','Sample street',766696,0,127783,750104,766696,NULL,NULL,'residential',2,1000,0,1,NULL,'read',121000,56000,0,0,121000,56000,0,0,0,766696,0,1586000,1261000,NULL,NULL,'a5dedb597479ef98','[[["",6,[0,1],[[1465000,1205000],"2026-05-01","distributor",64,null],[[1586000,1261000],"2026-06-01","distributor",79,null]]],[],[]]');
INSERT INTO "bills" VALUES(64,13,202605,'2026-06-04','2026-06-11','Sample 1000013','Sample street',1371577,0,228596,1054072,1371577,NULL,NULL,'residential',2,1000,0,1,NULL,'read',211000,101000,0,0,211000,101000,0,0,0,1371577,0,2036000,1486000,NULL,NULL,'a5dedb597479ef98','[[["",6,[0,1],[[1825000,1385000],"2026-05-01","distributor",65,null],[[2036000,1486000],"2026-06-01","distributor",80,null]]],[],[]]');
INSERT INTO "bills" VALUES(65,14,202605,'2026-06-04','2026-06-11','Sample 1000014','Sample street',526056,0,87676,509464,526056,NULL,NULL,'residential',2,1000,0,1,NULL,'read',81000,41000,0,0,81000,41000,0,0,0,526056,0,1386000,1186000,NULL,NULL,'a5dedb597479ef98','[[["",6,[0,1],[[1305000,1145000],"2026-05-01","distributor",66,null],[[1386000,1186000],"2026-06-01","distributor",81,null]]],[],[]]');
INSERT INTO "bills" VALUES(66,1,202606,'2026-07-04','2026-07-13','Անի Օրինակյան','Sample street',1021128,0,170188,1003735,1021128,NULL,NULL,'residential',2,1000,0,1,NULL,'read',153000,83000,0,0,153000,83000,0,0,0,1021128,0,1889000,1469000,NULL,NULL,'a5dedb597479ef98','[[["",6,[0,1],[[1736000,1386000],"2026-06-01","distributor",69,null],[[1889000,1469000],"2026-07-01","distributor",82,null]]],[],[]]');
INSERT INTO "bills" VALUES(67,2,202606,'2026-07-04','2026-07-13','Sample 1000002','Sample street',1176568,0,196095,1159175,1176568,NULL,NULL,'residential',2,1000,0,1,NULL,'read',193000,73000,0,0,193000,73000,0,0,0,1176568,0,2129000,1409000,NULL,NULL,'a5dedb597479ef98','[[["",6,[0,1],[[1936000,1336000],"2026-06-01","distributor",70,null],[[2129000,1409000],"2026-07-01","distributor",83,null]]],[],[]]');
INSERT INTO "bills" VALUES(68,3,202606,'2026-07-04','2026-07-13','Sample 1000003','Sample street',6263311,514211,958183,27971846,34235157,NULL,NULL,'lv',1,20000,15000,1,NULL,'read',1075000,0,0,0,1075000,0,0,0,0,5749100,0,1289000,NULL,NULL,NULL,'13e0d625ac0b2603','[[["",6,[0],[[1236000],"2026-06-01","distributor",71,null],[[1289000],"2026-07-01","distributor",84,null]]],[],[]]');
INSERT INTO "bills" VALUES(69,4,202606,'2026-07-04','2026-07-13','Sample 1000004','Sample street',0,0,0,0,0,NULL,NULL,'residential',2,1000,0,1,4,'read',113000,63000,333000,0,0,0,286000,0,0,0,0,1649000,1349000,2969000,1000000,'a5dedb597479ef98','[[["",6,[0,1,2,3],[[1536000,1286000,2636000,1000000],"2026-06-01","distributor",72,null],[[1649000,1349000,2969000,1000000],"2026-07-01","distributor",85,null]]],[{"name":"netting_carried","provision":"88.18","values":{"kwh":"129","day":"129","night":"0"}},{"name":"netting_flow","provision":"88.17","values":{"zone":"day","exported":"333","imported":"113","flow":"220"}},{"name":"netting_flow","provision":"88.17","values":{"zone":"night","exported":"0","imported":"63","flow":"-63"}},{"name":"netting_covered","provision":"88.18","values":{}},{"name":"netting_surplus","provision":"88.18","values":{"kwh":"286","day":"286","night":"0"}}],[]]');
INSERT INTO "bills" VALUES(70,5,202606,'2026-07-04','2026-07-13','Sample 1000005','Sample street',622597,0,103766,609514,622597,NULL,NULL,'residential',2,1000,0,1,5,'read',133000,93000,273000,0,60958,93000,0,0,0,622597,0,1769000,1529000,2609000,1000000,'a5dedb597479ef98','[[["",6,[0,1,2,3],[[1636000,1436000,2336000,1000000],"2026-06-01","distributor",73,null],[[1769000,1529000,2609000,1000000],"2026-07-01","distributor",86,null]]],[{"name":"netting_own_import","provision":"88.9","values":{"kwh":"226","day":"133","night":"93"}},{"name":"netting_own_export","provision":"88.9","values":{"kwh":"273","day":"273","night":"0"}},{"name":"netting_share","provision":"88.15","values":{"kwh":"153.958","day":"60.958","night":"93"}}],[]]');
INSERT INTO "bills" VALUES(71,6,202606,'2026-07-04','2026-07-13','Sample 1000006','Sample street',983441,0,163907,967860,983441,NULL,NULL,'residential',2,1000,0,1,5,'read',323000,33000,0,0,148042,33000,0,0,0,808483,174958,2909000,1169000,NULL,NULL,'64643f6a56f026e8','[[["",6,[0,1],[[2586000,1136000],"2026-06-01","distributor",74,null],[[2909000,1169000],"2026-07-01","distributor",87,null]]],[{"name":"netting_own_import","provision":"88.9","values":{"kwh":"356","day":"323","night":"33"}},{"name":"netting_share","provision":"88.15","values":{"kwh":"181.042","day":"148.042","night":"33"}},{"name":"netting_distributed","provision":"81.1","values":{"kwh":"174.958","day":"174.958","night":"0"}}],[174958,0]]');
INSERT INTO "bills" VALUES(72,7,202606,'2026-07-04','2026-07-13','Sample 1000007','Sample street',1181640,0,196940,1167972,1181640,NULL,NULL,'residential',2,1000,0,1,5,'read',48000,283000,0,0,22000,283000,0,0,0,1155640,26000,1259000,2669000,NULL,NULL,'64643f6a56f026e8','[[["",6,[0,1],[[1211000,2386000],"2026-06-01","distributor",75,null],[[1259000,2669000],"2026-07-01","distributor",88,null]]],[{"name":"netting_own_import","provision":"88.9","values":{"kwh":"331","day":"48","night":"283"}},{"name":"netting_share","provision":"88.15","values":{"kwh":"305","day":"22","night":"283"}},{"name":"netting_distributed","provision":"81.1","values":{"kwh":"26","day":"26","night":"0"}}],[26000,0]]');
INSERT INTO "bills" VALUES(73,8,202606,'2026-07-04','2026-07-13','Sample 1000008','Sample street',374176,0,62363,384858,374176,NULL,NULL,'vulnerable',2,1000,0,1,NULL,'estimated',99475,37944,0,0,99475,37944,0,0,0,374176,0,NULL,NULL,NULL,NULL,'c16002bef4e5fa76','[[],[{"name":"estimate_previous_month","provision":null,"values":{"kwh":"137.419","used":"142","days":30,"previous_days":31}},{"name":"metering.estimated","provision":null,"values":{"day":"99.475","night":"37.944"}}],[]]');
INSERT INTO "bills" VALUES(74,10,202606,'2026-07-04','2026-07-13','Sample 1000010','Sample street',954168,0,159028,936776,954168,NULL,NULL,'residential',2,1000,0,1,NULL,'read',163000,53000,0,0,163000,53000,0,0,0,954168,0,1949000,1289000,NULL,NULL,'a5dedb597479ef98','[[["",6,[0,1],[[1786000,1236000],"2026-06-01","distributor",77,null],[[1949000,1289000],"2026-07-01","distributor",89,null]]],[],[]]');
INSERT INTO "bills" VALUES(75,11,202606,'2026-07-04','2026-07-13','Sample 1000011','Sample street',477928,0,79655,461336,477928,NULL,NULL,'residential',2,1000,0,1,NULL,'read',73000,38000,0,0,73000,38000,0,0,0,477928,0,1409000,1199000,NULL,NULL,'a5dedb597479ef98','[[["",6,[0,1],[[1336000,1161000],"2026-06-01","distributor",78,null],[[1409000,1199000],"2026-07-01","distributor",90,null]]],[],[]]');
INSERT INTO "bills" VALUES(76,12,202606,'2026-07-04','2026-07-13','Sample 1000012','Sample street',783288,0,130548,766696,783288,NULL,NULL,'residential',2,1000,0,1,NULL,'read',123000,58000,0,0,123000,58000,0,0,0,783288,0,1709000,1319000,NULL,NULL,'a5dedb597479ef98','[[["",6,[0,1],[[1586000,1261000],"2026-06-01","distributor",79,null],[[1709000,1319000],"2026-07-01","distributor",91,null]]],[],[]]');
INSERT INTO "bills" VALUES(77,13,202606,'2026-07-04','2026-07-13','Sample 1000013','Sample street',1388968,0,231495,1371577,1388968,NULL,NULL,'residential',2,1000,0,1,NULL,'read',213000,103000,0,0,213000,103000,0,0,0,1388968,0,2249000,1589000,NULL,NULL,'a5dedb597479ef98','[[["",6,[0,1],[[2036000,1486000],"2026-06-01","distributor",80,null],[[2249000,1589000],"2026-07-01","distributor",92,null]]],[],[]]');
INSERT INTO "bills" VALUES(78,14,202606,'2026-07-04','2026-07-13','Sample 1000014','Sample street',542648,0,90441,526056,542648,NULL,NULL,'residential',2,1000,0,1,NULL,'read',83000,43000,0,0,83000,43000,0,0,0,542648,0,1469000,1229000,NULL,NULL,'a5dedb597479ef98','[[["",6,[0,1],[[1386000,1186000],"2026-06-01","distributor",81,null],[[1469000,1229000],"2026-07-01","distributor",93,null]]],[],[]]');
CREATE TABLE calendar_overrides (
	day DATE NOT NULL, 
	working BOOLEAN NOT NULL, 
	note TEXT NOT NULL, 
	entered_by TEXT NOT NULL, 
	CONSTRAINT pk_calendar_overrides PRIMARY KEY (day)
);
INSERT INTO "calendar_overrides" VALUES('2026-03-09',0,'Sample value','api:key-f6d4dc28');
CREATE TABLE case_events (
	id INTEGER NOT NULL, 
	case_id INTEGER NOT NULL, 
	at DATETIME NOT NULL, 
	kind TEXT NOT NULL, 
	actor TEXT NOT NULL, 
	internal BOOLEAN NOT NULL, 
	text TEXT NOT NULL, 
	details JSON NOT NULL, 
	CONSTRAINT pk_case_events PRIMARY KEY (id), 
	CONSTRAINT fk_case_events_case_id FOREIGN KEY(case_id) REFERENCES cases (id)
);
INSERT INTO "case_events" VALUES(1,1,'2026-03-05 06:00:00.405004','filed','api:key-f6d4dc28',0,'Ցուցմունքը սխալ է։','{"deadline":"2026-03-13"}');
INSERT INTO "case_events" VALUES(2,1,'2026-03-05 06:00:00.505928','assigned','api:key-f6d4dc28',1,'','{"assignee":"Անի"}');
INSERT INTO "case_events" VALUES(3,1,'2026-03-05 06:00:00.505928','taken_up','api:key-f6d4dc28',0,'','{}');
INSERT INTO "case_events" VALUES(4,1,'2026-03-05 06:00:00.525847','note','api:key-f6d4dc28',1,'The photo is clear.','{}');
INSERT INTO "case_events" VALUES(5,1,'2026-03-05 06:00:00.534944','question','api:key-f6d4dc28',0,'When was it taken?','{}');
INSERT INTO "case_events" VALUES(6,1,'2026-03-05 06:00:00.545887','customer_answer','api:key-f6d4dc28',0,'Մարտի 1-ին։','{}');
INSERT INTO "case_events" VALUES(7,1,'2026-03-05 06:00:00.558347','extended','api:key-f6d4dc28',0,'An inspection','{"deadline":"2026-03-20","days":10}');
INSERT INTO "case_events" VALUES(8,1,'2026-03-05 06:00:00.574788','upheld','api:key-f6d4dc28',0,'Yes.','{}');
INSERT INTO "case_events" VALUES(9,1,'2026-03-05 06:00:00.574788','credited','api:key-f6d4dc28',0,'','{"amount":"3707.12"}');
INSERT INTO "case_events" VALUES(10,1,'2026-03-05 06:00:00.574788','overbilling_penalty','api:key-f6d4dc28',0,'','{"amount":"2500.00"}');
INSERT INTO "case_events" VALUES(11,2,'2026-03-05 06:00:00.610943','filed','api:key-f6d4dc28',0,'When does the night rate start?','{"deadline":"2026-03-20"}');
INSERT INTO "case_events" VALUES(12,2,'2026-03-05 06:00:00.622943','answered','api:key-f6d4dc28',0,'See the contract.','{}');
INSERT INTO "case_events" VALUES(13,3,'2026-03-05 06:00:00.648395','filed','api:key-f6d4dc28',0,'Too high','{"deadline":"2026-03-13"}');
INSERT INTO "case_events" VALUES(14,3,'2026-03-05 06:00:00.660149','supervisor_asked','api:key-f6d4dc28',0,'','{}');
INSERT INTO "case_events" VALUES(15,3,'2026-03-05 06:00:00.671780','withdrawn','api:key-f6d4dc28',0,'','{}');
INSERT INTO "case_events" VALUES(16,4,'2026-03-05 06:00:00.842392','filed','api:key-f6d4dc28',0,'The meter was not slow.','{"deadline":"2026-03-17"}');
INSERT INTO "case_events" VALUES(17,4,'2026-03-05 06:00:00.852089','escalated','api:key-f6d4dc28',0,'','{}');
INSERT INTO "case_events" VALUES(18,4,'2026-03-05 06:00:00.852089','escalation_reason','api:key-f6d4dc28',1,'A large sum','{}');
INSERT INTO "case_events" VALUES(19,4,'2026-03-25 06:00:00.041300','lateness_credited','system:luys',0,'','{"amount":"2500.00","deadline":"2026-03-17","rule":"103(3)"}');
INSERT INTO "case_events" VALUES(20,4,'2026-04-05 06:00:00.117421','lateness_waived','api:key-f6d4dc28',0,'An earthquake','{}');
INSERT INTO "case_events" VALUES(21,4,'2026-04-05 06:00:00.134096','rejected','api:key-f6d4dc28',0,'The act stands.','{}');
INSERT INTO "case_events" VALUES(22,5,'2026-05-06 06:00:00.344904','filed','api:key-f6d4dc28',0,'Application for APP status: a plant of 5 kW.','{"deadline":"2026-05-13"}');
INSERT INTO "case_events" VALUES(23,5,'2026-05-06 06:00:00.380728','refused','api:key-f6d4dc28',0,'The network cannot take it.','{}');
INSERT INTO "case_events" VALUES(24,6,'2026-05-06 06:00:00.403246','filed','api:key-f6d4dc28',0,'Application for APP status: a plant of 5 kW.','{"deadline":"2026-05-13"}');
INSERT INTO "case_events" VALUES(25,6,'2026-05-06 06:00:00.427310','offered','api:key-f6d4dc28',0,'We offer the power-flow contract. Please sign by 11 May 2026; after 18 May 2026 the application lapses (§88.7).','{}');
INSERT INTO "case_events" VALUES(26,6,'2026-05-06 06:00:00.456012','offer_declined','api:key-f6d4dc28',0,'','{}');
INSERT INTO "case_events" VALUES(27,7,'2026-07-06 06:00:00.918373','filed','api:key-f6d4dc28',0,'Application for APP status: a plant of 5 kW.','{"deadline":"2026-07-13"}');
INSERT INTO "case_events" VALUES(28,7,'2026-07-06 06:00:00.935948','offered','api:key-f6d4dc28',0,'We offer the power-flow contract. Please sign by 9 July 2026; after 16 July 2026 the application lapses (§88.7).','{}');
INSERT INTO "case_events" VALUES(29,7,'2026-07-06 06:00:00.953417','signed_on_paper','api:key-f6d4dc28',0,'','{"reference":"paper 2"}');
INSERT INTO "case_events" VALUES(30,8,'2026-07-06 06:00:00.971361','filed','api:key-f6d4dc28',0,'Application for APP status: a plant of 5 kW.','{"deadline":"2026-07-13"}');
INSERT INTO "case_events" VALUES(31,8,'2026-07-06 06:00:00.991134','offered','api:key-f6d4dc28',0,'We offer the power-flow contract. Please sign by 9 July 2026; after 16 July 2026 the application lapses (§88.7).','{}');
INSERT INTO "case_events" VALUES(32,9,'2026-07-06 06:00:01.008542','filed','api:key-f6d4dc28',0,'Application for APP status: a plant of 5 kW.
Cards named: 1000011.','{"deadline":"2026-07-13"}');
INSERT INTO "case_events" VALUES(33,10,'2026-07-06 06:00:01.031892','filed','api:key-f6d4dc28',0,'Nobody read my meter.','{"deadline":"2026-07-13"}');
CREATE TABLE case_photos (
	event_id INTEGER NOT NULL, 
	photo_id INTEGER NOT NULL, 
	CONSTRAINT pk_case_photos PRIMARY KEY (event_id, photo_id), 
	CONSTRAINT fk_case_photos_event_id FOREIGN KEY(event_id) REFERENCES case_events (id), 
	CONSTRAINT fk_case_photos_photo_id FOREIGN KEY(photo_id) REFERENCES photos (id)
);
INSERT INTO "case_photos" VALUES(1,1);
CREATE TABLE cases (
	id INTEGER NOT NULL, 
	account_id INTEGER NOT NULL, 
	kind TEXT NOT NULL, 
	status TEXT NOT NULL, 
	text TEXT NOT NULL, 
	month INTEGER, 
	claimed_day BIGINT, 
	claimed_night BIGINT, 
	claimed_export_day BIGINT, 
	claimed_export_night BIGINT, 
	claimed_taken_on DATE, 
	received DATE NOT NULL, 
	deadline DATE NOT NULL, 
	extended BOOLEAN NOT NULL, 
	awaiting_customer BOOLEAN NOT NULL, 
	assignee_id INTEGER, 
	escalated BOOLEAN NOT NULL, 
	alerted TEXT, 
	lateness TEXT, 
	answer TEXT, 
	closed_on DATE, 
	filed_at DATETIME NOT NULL, 
	filed_by TEXT NOT NULL, 
	CONSTRAINT pk_cases PRIMARY KEY (id), 
	CONSTRAINT fk_cases_account_id FOREIGN KEY(account_id) REFERENCES accounts (id), 
	CONSTRAINT fk_cases_assignee_id FOREIGN KEY(assignee_id) REFERENCES staff (id)
);
INSERT INTO "cases" VALUES(1,2,'billing_error','upheld','Ցուցմունքը սխալ է։',202602,1300000,1129000,NULL,NULL,NULL,'2026-03-05','2026-03-20',1,0,1,0,NULL,NULL,'Yes.','2026-03-05','2026-03-05 06:00:00.405004','api:key-f6d4dc28');
INSERT INTO "cases" VALUES(2,1,'inquiry','answered','When does the night rate start?',NULL,NULL,NULL,NULL,NULL,NULL,'2026-03-05','2026-03-20',0,0,NULL,0,NULL,NULL,'See the contract.','2026-03-05','2026-03-05 06:00:00.610943','api:key-f6d4dc28');
INSERT INTO "cases" VALUES(3,1,'billing_error','withdrawn','Too high',202601,NULL,NULL,NULL,NULL,NULL,'2026-03-05','2026-03-13',0,0,NULL,1,NULL,NULL,NULL,'2026-03-05','2026-03-05 06:00:00.648395','api:key-f6d4dc28');
INSERT INTO "cases" VALUES(4,3,'recalculation_objection','rejected','The meter was not slow.',NULL,NULL,NULL,NULL,NULL,NULL,'2026-03-05','2026-03-17',0,0,NULL,1,'overdue','waived','The act stands.','2026-04-05','2026-03-05 06:00:00.842392','api:key-f6d4dc28');
INSERT INTO "cases" VALUES(5,14,'app_application','refused','Application for APP status: a plant of 5 kW.',NULL,NULL,NULL,NULL,NULL,NULL,'2026-05-06','2026-05-13',0,0,NULL,0,NULL,NULL,'The network cannot take it.','2026-05-06','2026-05-06 06:00:00.344904','api:key-f6d4dc28');
INSERT INTO "cases" VALUES(6,14,'app_application','offered','Application for APP status: a plant of 5 kW.',NULL,NULL,NULL,NULL,NULL,NULL,'2026-05-06','2026-05-13',0,0,NULL,0,NULL,NULL,'We offer the power-flow contract. Please sign by 11 May 2026; after 18 May 2026 the application lapses (§88.7).','2026-05-06','2026-05-06 06:00:00.403246','api:key-f6d4dc28');
INSERT INTO "cases" VALUES(7,12,'app_application','offered','Application for APP status: a plant of 5 kW.',NULL,NULL,NULL,NULL,NULL,NULL,'2026-07-06','2026-07-13',0,0,NULL,0,NULL,NULL,'We offer the power-flow contract. Please sign by 9 July 2026; after 16 July 2026 the application lapses (§88.7).','2026-07-06','2026-07-06 06:00:00.918373','api:key-f6d4dc28');
INSERT INTO "cases" VALUES(8,10,'app_application','offered','Application for APP status: a plant of 5 kW.',NULL,NULL,NULL,NULL,NULL,NULL,'2026-07-06','2026-07-13',0,0,NULL,0,NULL,NULL,'We offer the power-flow contract. Please sign by 9 July 2026; after 16 July 2026 the application lapses (§88.7).','2026-07-06','2026-07-06 06:00:00.971361','api:key-f6d4dc28');
INSERT INTO "cases" VALUES(9,14,'app_application','open','Application for APP status: a plant of 5 kW.
Cards named: 1000011.',NULL,NULL,NULL,NULL,NULL,NULL,'2026-07-06','2026-07-13',0,0,NULL,0,NULL,NULL,NULL,NULL,'2026-07-06 06:00:01.008542','api:key-f6d4dc28');
INSERT INTO "cases" VALUES(10,8,'billing_error','open','Nobody read my meter.',202606,NULL,NULL,NULL,NULL,NULL,'2026-07-06','2026-07-13',0,0,NULL,0,NULL,NULL,NULL,NULL,'2026-07-06 06:00:01.031892','api:key-f6d4dc28');
CREATE TABLE codes (
	digest TEXT NOT NULL, 
	account_id INTEGER NOT NULL, 
	issued_by TEXT NOT NULL, 
	expires_at DATETIME NOT NULL, 
	CONSTRAINT pk_codes PRIMARY KEY (digest), 
	CONSTRAINT fk_codes_account_id FOREIGN KEY(account_id) REFERENCES accounts (id)
);
INSERT INTO "codes" VALUES('a3247b7236d9ff0df3b00ca333c423fa56096994e2c975767bef7a19fb98c0cd',10,'customer:sms:+37499000010','2026-07-06 07:15:00.331572');
INSERT INTO "codes" VALUES('f1b22fb921c5933ffe41c0ff148f93c68df94d81a88b1c6b80bed330a1961345',4,'customer:sms:+37499000004','2026-07-06 07:15:00.364514');
CREATE TABLE document_links (
	digest TEXT NOT NULL, 
	account_id INTEGER NOT NULL, 
	kind TEXT NOT NULL, 
	subject TEXT NOT NULL, 
	language TEXT NOT NULL, 
	expires_at DATETIME NOT NULL, 
	CONSTRAINT pk_document_links PRIMARY KEY (digest), 
	CONSTRAINT fk_document_links_account_id FOREIGN KEY(account_id) REFERENCES accounts (id)
);
INSERT INTO "document_links" VALUES('e626e23b4d07520b610d5833c924ac3bbb25232a96936f7afdd1943d414a0003',5,'bill','2026-06','en','2026-07-07 07:00:00.375321');
CREATE TABLE held_bills (
	account_id INTEGER NOT NULL, 
	month INTEGER NOT NULL, 
	cause TEXT NOT NULL, 
	details JSON NOT NULL, 
	in_correction BOOLEAN NOT NULL, 
	since DATETIME NOT NULL, 
	CONSTRAINT pk_held_bills PRIMARY KEY (account_id), 
	CONSTRAINT fk_held_bills_account_id FOREIGN KEY(account_id) REFERENCES accounts (id)
);
INSERT INTO "held_bills" VALUES(9,202601,'held.no_closing','{"month":"2026-01"}',0,'2026-02-04 06:00:00.009892');
CREATE TABLE held_readings (
	reading_id INTEGER NOT NULL, 
	CONSTRAINT pk_held_readings PRIMARY KEY (reading_id), 
	CONSTRAINT fk_held_readings_reading_id FOREIGN KEY(reading_id) REFERENCES readings (id)
);
INSERT INTO "held_readings" VALUES(96);
CREATE TABLE inbox (
	id INTEGER NOT NULL, 
	"key" TEXT NOT NULL, 
	channel TEXT NOT NULL, 
	address TEXT NOT NULL, 
	account_id INTEGER, 
	at DATETIME NOT NULL, 
	text TEXT NOT NULL, 
	details JSON NOT NULL, 
	files JSON, 
	album TEXT, 
	state TEXT NOT NULL, 
	reason TEXT, 
	due DOUBLE NOT NULL, 
	claims INTEGER NOT NULL, 
	failures INTEGER NOT NULL, 
	CONSTRAINT pk_inbox PRIMARY KEY (id), 
	CONSTRAINT fk_inbox_account_id FOREIGN KEY(account_id) REFERENCES accounts (id), 
	CONSTRAINT uq_inbox_key UNIQUE ("key")
);
INSERT INTO "inbox" VALUES(1,'A message that could not be handled','sms','+37499000000',NULL,'2026-07-06 07:00:00.391187','A message that could not be handled','{}',NULL,NULL,'parked','KeyError',1.79772796435600423813e+09,1,0);
INSERT INTO "inbox" VALUES(2,'sms:sample-1','sms','+37499000006',NULL,'2026-07-06 07:00:00.398181','BILL','{}',NULL,NULL,'waiting',NULL,1.79772790435998725891e+09,0,0);
INSERT INTO "inbox" VALUES(3,'telegram:2','telegram','7000000101',NULL,'2026-07-06 07:00:00.402522','','{"pressed":"ae183e41:0"}',NULL,NULL,'waiting',NULL,1.79772790436401081089e+09,0,0);
CREATE TABLE job_passes (
	name TEXT NOT NULL, 
	position BIGINT NOT NULL, 
	finished BOOLEAN NOT NULL, 
	moved_at DATETIME NOT NULL, 
	CONSTRAINT pk_job_passes PRIMARY KEY (name)
);
INSERT INTO "job_passes" VALUES('bills:readings',99,0,'2026-07-06 07:00:00.040795');
INSERT INTO "job_passes" VALUES('bills:2026-07-06:14:2:2',0,1,'2026-07-06 07:00:00.040795');
INSERT INTO "job_passes" VALUES('bills:held:2026-07-06T07',0,1,'2026-07-06 07:00:00.040795');
INSERT INTO "job_passes" VALUES('bill-issued:2026-07-04',78,0,'2026-07-06 07:00:00.120286');
CREATE TABLE leases (
	name TEXT NOT NULL, 
	holder TEXT NOT NULL, 
	until DOUBLE NOT NULL, 
	CONSTRAINT pk_leases PRIMARY KEY (name)
);
INSERT INTO "leases" VALUES('telegram-polling','a stopped replica',1.79772790475700807574e+09);
CREATE TABLE ledger (
	id INTEGER NOT NULL, 
	account_id INTEGER NOT NULL, 
	month INTEGER NOT NULL, 
	day DATE NOT NULL, 
	kind TEXT NOT NULL, 
	amount BIGINT NOT NULL, 
	reference TEXT, 
	entered_at DATETIME NOT NULL, 
	entered_by TEXT NOT NULL, 
	CONSTRAINT pk_ledger PRIMARY KEY (id), 
	CONSTRAINT fk_ledger_account_id FOREIGN KEY(account_id) REFERENCES accounts (id)
);
INSERT INTO "ledger" VALUES(1,1,202601,'2026-02-04','bill',974168,NULL,'2026-02-04 06:00:00.009892','system:luys');
INSERT INTO "ledger" VALUES(2,2,202601,'2026-02-04','bill',1129608,NULL,'2026-02-04 06:00:00.009892','system:luys');
INSERT INTO "ledger" VALUES(3,3,202601,'2026-02-04','bill',4679500,NULL,'2026-02-04 06:00:00.009892','system:luys');
INSERT INTO "ledger" VALUES(4,4,202601,'2026-02-04','bill',0,NULL,'2026-02-04 06:00:00.009892','system:luys');
INSERT INTO "ledger" VALUES(5,5,202601,'2026-02-04','bill',557276,NULL,'2026-02-04 06:00:00.009892','system:luys');
INSERT INTO "ledger" VALUES(6,6,202601,'2026-02-04','bill',905183,NULL,'2026-02-04 06:00:00.009892','system:luys');
INSERT INTO "ledger" VALUES(7,7,202601,'2026-02-04','bill',1153597,NULL,'2026-02-04 06:00:00.009892','system:luys');
INSERT INTO "ledger" VALUES(8,8,202601,'2026-02-04','bill',344874,NULL,'2026-02-04 06:00:00.009892','system:luys');
INSERT INTO "ledger" VALUES(9,10,202601,'2026-02-04','bill',868008,NULL,'2026-02-04 06:00:00.009892','system:luys');
INSERT INTO "ledger" VALUES(10,11,202601,'2026-02-04','bill',394968,NULL,'2026-02-04 06:00:00.009892','system:luys');
INSERT INTO "ledger" VALUES(11,12,202601,'2026-02-04','bill',700328,NULL,'2026-02-04 06:00:00.009892','system:luys');
INSERT INTO "ledger" VALUES(12,13,202601,'2026-02-04','bill',1342008,NULL,'2026-02-04 06:00:00.009892','system:luys');
INSERT INTO "ledger" VALUES(13,14,202601,'2026-02-04','bill',459688,NULL,'2026-02-04 06:00:00.009892','system:luys');
INSERT INTO "ledger" VALUES(14,1,202602,'2026-02-05','payment',-1124218,'1000001-2026-02-05','2026-02-05 06:00:00.098037','api:key-f6d4dc28');
INSERT INTO "ledger" VALUES(15,2,202602,'2026-02-05','payment',-1129608,'1000002-2026-02-05','2026-02-05 06:00:00.098037','api:key-f6d4dc28');
INSERT INTO "ledger" VALUES(16,5,202602,'2026-02-05','payment',-557276,'1000005-2026-02-05','2026-02-05 06:00:00.098037','api:key-f6d4dc28');
INSERT INTO "ledger" VALUES(17,6,202602,'2026-02-05','payment',-905183,'1000006-2026-02-05','2026-02-05 06:00:00.098037','api:key-f6d4dc28');
INSERT INTO "ledger" VALUES(18,7,202602,'2026-02-05','payment',-1153597,'1000007-2026-02-05','2026-02-05 06:00:00.098037','api:key-f6d4dc28');
INSERT INTO "ledger" VALUES(19,8,202602,'2026-02-05','payment',-344874,'1000008-2026-02-05','2026-02-05 06:00:00.098037','api:key-f6d4dc28');
INSERT INTO "ledger" VALUES(20,10,202602,'2026-02-05','payment',-868008,'1000010-2026-02-05','2026-02-05 06:00:00.098037','api:key-f6d4dc28');
INSERT INTO "ledger" VALUES(21,11,202602,'2026-02-05','payment',-394968,'1000011-2026-02-05','2026-02-05 06:00:00.098037','api:key-f6d4dc28');
INSERT INTO "ledger" VALUES(22,12,202602,'2026-02-05','payment',-700328,'1000012-2026-02-05','2026-02-05 06:00:00.098037','api:key-f6d4dc28');
INSERT INTO "ledger" VALUES(23,13,202602,'2026-02-05','payment',-1342008,'1000013-2026-02-05','2026-02-05 06:00:00.098037','api:key-f6d4dc28');
INSERT INTO "ledger" VALUES(24,14,202602,'2026-02-05','payment',-459688,'1000014-2026-02-05','2026-02-05 06:00:00.098037','api:key-f6d4dc28');
INSERT INTO "ledger" VALUES(25,1,202602,'2026-03-04','bill',991560,NULL,'2026-03-04 06:00:00.002764','system:luys');
INSERT INTO "ledger" VALUES(26,2,202602,'2026-03-04','bill',1147000,NULL,'2026-03-04 06:00:00.002764','system:luys');
INSERT INTO "ledger" VALUES(27,3,202602,'2026-03-04','bill',4949574,NULL,'2026-03-04 06:00:00.002764','system:luys');
INSERT INTO "ledger" VALUES(28,4,202602,'2026-03-04','bill',0,NULL,'2026-03-04 06:00:00.002764','system:luys');
INSERT INTO "ledger" VALUES(29,5,202602,'2026-03-04','bill',570317,NULL,'2026-03-04 06:00:00.002764','system:luys');
INSERT INTO "ledger" VALUES(30,6,202602,'2026-03-04','bill',920911,NULL,'2026-03-04 06:00:00.002764','system:luys');
INSERT INTO "ledger" VALUES(31,7,202602,'2026-03-04','bill',1167145,NULL,'2026-03-04 06:00:00.002764','system:luys');
INSERT INTO "ledger" VALUES(32,8,202602,'2026-03-04','bill',354870,NULL,'2026-03-04 06:00:00.002764','system:luys');
INSERT INTO "ledger" VALUES(33,10,202602,'2026-03-04','bill',884600,NULL,'2026-03-04 06:00:00.002764','system:luys');
INSERT INTO "ledger" VALUES(34,12,202602,'2026-03-04','bill',716920,NULL,'2026-03-04 06:00:00.002764','system:luys');
INSERT INTO "ledger" VALUES(35,13,202602,'2026-03-04','bill',1359400,NULL,'2026-03-04 06:00:00.002764','system:luys');
INSERT INTO "ledger" VALUES(36,14,202602,'2026-03-04','bill',476280,NULL,'2026-03-04 06:00:00.002764','system:luys');
INSERT INTO "ledger" VALUES(37,1,202603,'2026-03-05','payment',-991560,'1000001-2026-03-05','2026-03-05 06:00:00.212143','api:key-f6d4dc28');
INSERT INTO "ledger" VALUES(38,2,202603,'2026-03-05','payment',-1147000,'1000002-2026-03-05','2026-03-05 06:00:00.212143','api:key-f6d4dc28');
INSERT INTO "ledger" VALUES(39,5,202603,'2026-03-05','payment',-570317,'1000005-2026-03-05','2026-03-05 06:00:00.212143','api:key-f6d4dc28');
INSERT INTO "ledger" VALUES(40,6,202603,'2026-03-05','payment',-920911,'1000006-2026-03-05','2026-03-05 06:00:00.212143','api:key-f6d4dc28');
INSERT INTO "ledger" VALUES(41,7,202603,'2026-03-05','payment',-1167145,'1000007-2026-03-05','2026-03-05 06:00:00.212143','api:key-f6d4dc28');
INSERT INTO "ledger" VALUES(42,8,202603,'2026-03-05','payment',-354870,'1000008-2026-03-05','2026-03-05 06:00:00.212143','api:key-f6d4dc28');
INSERT INTO "ledger" VALUES(43,10,202603,'2026-03-05','payment',-884600,'1000010-2026-03-05','2026-03-05 06:00:00.212143','api:key-f6d4dc28');
INSERT INTO "ledger" VALUES(44,12,202603,'2026-03-05','payment',-716920,'1000012-2026-03-05','2026-03-05 06:00:00.212143','api:key-f6d4dc28');
INSERT INTO "ledger" VALUES(45,13,202603,'2026-03-05','payment',-1359400,'1000013-2026-03-05','2026-03-05 06:00:00.212143','api:key-f6d4dc28');
INSERT INTO "ledger" VALUES(46,14,202603,'2026-03-05','payment',-476280,'1000014-2026-03-05','2026-03-05 06:00:00.212143','api:key-f6d4dc28');
INSERT INTO "ledger" VALUES(47,1,202603,'2026-04-04','bill',1008952,NULL,'2026-04-04 06:00:00.003659','system:luys');
INSERT INTO "ledger" VALUES(48,2,202603,'2026-04-04','bill',878192,NULL,'2026-04-04 06:00:00.003659','system:luys');
INSERT INTO "ledger" VALUES(49,3,202603,'2026-04-04','bill',6359326,NULL,'2026-04-04 06:00:00.003659','system:luys');
INSERT INTO "ledger" VALUES(50,4,202603,'2026-04-04','bill',0,NULL,'2026-04-04 06:00:00.003659','system:luys');
INSERT INTO "ledger" VALUES(51,5,202603,'2026-04-04','bill',583372,NULL,'2026-04-04 06:00:00.003659','system:luys');
INSERT INTO "ledger" VALUES(52,6,202603,'2026-04-04','bill',936598,NULL,'2026-04-04 06:00:00.003659','system:luys');
INSERT INTO "ledger" VALUES(53,7,202603,'2026-04-04','bill',1180723,NULL,'2026-04-04 06:00:00.003659','system:luys');
INSERT INTO "ledger" VALUES(54,8,202603,'2026-04-04','bill',364866,NULL,'2026-04-04 06:00:00.003659','system:luys');
INSERT INTO "ledger" VALUES(55,10,202603,'2026-04-04','bill',941992,NULL,'2026-04-04 06:00:00.003659','system:luys');
INSERT INTO "ledger" VALUES(56,11,202602,'2026-04-04','bill',201132,NULL,'2026-04-04 06:00:00.003659','system:luys');
INSERT INTO "ledger" VALUES(57,11,202603,'2026-04-04','bill',441096,NULL,'2026-04-04 06:00:00.003659','system:luys');
INSERT INTO "ledger" VALUES(58,12,202603,'2026-04-04','bill',733512,NULL,'2026-04-04 06:00:00.003659','system:luys');
INSERT INTO "ledger" VALUES(59,13,202603,'2026-04-04','bill',1376792,NULL,'2026-04-04 06:00:00.003659','system:luys');
INSERT INTO "ledger" VALUES(60,14,202603,'2026-04-04','bill',492872,NULL,'2026-04-04 06:00:00.003659','system:luys');
INSERT INTO "ledger" VALUES(61,1,202604,'2026-04-05','payment',-1008952,'1000001-2026-04-05','2026-04-05 06:00:00.102430','api:key-f6d4dc28');
INSERT INTO "ledger" VALUES(62,2,202604,'2026-04-05','payment',-878192,'1000002-2026-04-05','2026-04-05 06:00:00.102430','api:key-f6d4dc28');
INSERT INTO "ledger" VALUES(63,5,202604,'2026-04-05','payment',-583372,'1000005-2026-04-05','2026-04-05 06:00:00.102430','api:key-f6d4dc28');
INSERT INTO "ledger" VALUES(64,6,202604,'2026-04-05','payment',-936598,'1000006-2026-04-05','2026-04-05 06:00:00.102430','api:key-f6d4dc28');
INSERT INTO "ledger" VALUES(65,7,202604,'2026-04-05','payment',-1180723,'1000007-2026-04-05','2026-04-05 06:00:00.102430','api:key-f6d4dc28');
INSERT INTO "ledger" VALUES(66,8,202604,'2026-04-05','payment',-364866,'1000008-2026-04-05','2026-04-05 06:00:00.102430','api:key-f6d4dc28');
INSERT INTO "ledger" VALUES(67,10,202604,'2026-04-05','payment',-941992,'1000010-2026-04-05','2026-04-05 06:00:00.102430','api:key-f6d4dc28');
INSERT INTO "ledger" VALUES(68,11,202604,'2026-04-05','payment',-642228,'1000011-2026-04-05','2026-04-05 06:00:00.102430','api:key-f6d4dc28');
INSERT INTO "ledger" VALUES(69,12,202604,'2026-04-05','payment',-733512,'1000012-2026-04-05','2026-04-05 06:00:00.102430','api:key-f6d4dc28');
INSERT INTO "ledger" VALUES(70,13,202604,'2026-04-05','payment',-1376792,'1000013-2026-04-05','2026-04-05 06:00:00.102430','api:key-f6d4dc28');
INSERT INTO "ledger" VALUES(71,14,202604,'2026-04-05','payment',-492872,'1000014-2026-04-05','2026-04-05 06:00:00.102430','api:key-f6d4dc28');
INSERT INTO "ledger" VALUES(72,1,202604,'2026-05-04','bill',1026344,NULL,'2026-05-04 06:00:00.005810','system:luys');
INSERT INTO "ledger" VALUES(73,2,202604,'2026-05-04','bill',1181784,NULL,'2026-05-04 06:00:00.005810','system:luys');
INSERT INTO "ledger" VALUES(74,3,202604,'2026-05-04','bill',5929446,NULL,'2026-05-04 06:00:00.005810','system:luys');
INSERT INTO "ledger" VALUES(75,4,202604,'2026-05-04','bill',0,NULL,'2026-05-04 06:00:00.005810','system:luys');
INSERT INTO "ledger" VALUES(76,5,202604,'2026-05-04','bill',590821,NULL,'2026-05-04 06:00:00.005810','system:luys');
INSERT INTO "ledger" VALUES(77,6,202604,'2026-05-04','bill',750025,NULL,'2026-05-04 06:00:00.005810','system:luys');
INSERT INTO "ledger" VALUES(78,7,202604,'2026-05-04','bill',1193028,NULL,'2026-05-04 06:00:00.005810','system:luys');
INSERT INTO "ledger" VALUES(79,8,202604,'2026-05-04','bill',374862,NULL,'2026-05-04 06:00:00.005810','system:luys');
INSERT INTO "ledger" VALUES(80,10,202604,'2026-05-04','bill',959384,NULL,'2026-05-04 06:00:00.005810','system:luys');
INSERT INTO "ledger" VALUES(81,11,202604,'2026-05-04','bill',444744,NULL,'2026-05-04 06:00:00.005810','system:luys');
INSERT INTO "ledger" VALUES(82,12,202604,'2026-05-04','bill',750104,NULL,'2026-05-04 06:00:00.005810','system:luys');
INSERT INTO "ledger" VALUES(83,13,202604,'2026-05-04','bill',1054072,NULL,'2026-05-04 06:00:00.005810','system:luys');
INSERT INTO "ledger" VALUES(84,14,202604,'2026-05-04','bill',509464,NULL,'2026-05-04 06:00:00.005810','system:luys');
INSERT INTO "ledger" VALUES(85,1,202605,'2026-05-05','payment',-1026344,'1000001-2026-05-05','2026-05-05 06:00:00.113066','api:key-f6d4dc28');
INSERT INTO "ledger" VALUES(86,2,202605,'2026-05-05','payment',-1181784,'1000002-2026-05-05','2026-05-05 06:00:00.113066','api:key-f6d4dc28');
INSERT INTO "ledger" VALUES(87,5,202605,'2026-05-05','payment',-590821,'1000005-2026-05-05','2026-05-05 06:00:00.113066','api:key-f6d4dc28');
INSERT INTO "ledger" VALUES(88,6,202605,'2026-05-05','payment',-750025,'1000006-2026-05-05','2026-05-05 06:00:00.113066','api:key-f6d4dc28');
INSERT INTO "ledger" VALUES(89,7,202605,'2026-05-05','payment',-1193028,'1000007-2026-05-05','2026-05-05 06:00:00.113066','api:key-f6d4dc28');
INSERT INTO "ledger" VALUES(90,8,202605,'2026-05-05','payment',-374862,'1000008-2026-05-05','2026-05-05 06:00:00.113066','api:key-f6d4dc28');
INSERT INTO "ledger" VALUES(91,10,202605,'2026-05-05','payment',-959384,'1000010-2026-05-05','2026-05-05 06:00:00.113066','api:key-f6d4dc28');
INSERT INTO "ledger" VALUES(92,11,202605,'2026-05-05','payment',-444744,'1000011-2026-05-05','2026-05-05 06:00:00.113066','api:key-f6d4dc28');
INSERT INTO "ledger" VALUES(93,12,202605,'2026-05-05','payment',-750104,'1000012-2026-05-05','2026-05-05 06:00:00.113066','api:key-f6d4dc28');
INSERT INTO "ledger" VALUES(94,13,202605,'2026-05-05','payment',-1054072,'1000013-2026-05-05','2026-05-05 06:00:00.113066','api:key-f6d4dc28');
INSERT INTO "ledger" VALUES(95,14,202605,'2026-05-05','payment',-509464,'1000014-2026-05-05','2026-05-05 06:00:00.113066','api:key-f6d4dc28');
INSERT INTO "ledger" VALUES(96,1,202605,'2026-06-04','bill',1003735,NULL,'2026-06-04 06:00:00.003372','system:luys');
INSERT INTO "ledger" VALUES(97,2,202605,'2026-06-04','bill',1159175,NULL,'2026-06-04 06:00:00.003372','system:luys');
INSERT INTO "ledger" VALUES(98,3,202605,'2026-06-04','bill',6054000,NULL,'2026-06-04 06:00:00.003372','system:luys');
INSERT INTO "ledger" VALUES(99,4,202605,'2026-06-04','bill',0,NULL,'2026-06-04 06:00:00.003372','system:luys');
INSERT INTO "ledger" VALUES(100,5,202605,'2026-06-04','bill',609514,NULL,'2026-06-04 06:00:00.003372','system:luys');
INSERT INTO "ledger" VALUES(101,6,202605,'2026-06-04','bill',967860,NULL,'2026-06-04 06:00:00.003372','system:luys');
INSERT INTO "ledger" VALUES(102,7,202605,'2026-06-04','bill',1167972,NULL,'2026-06-04 06:00:00.003372','system:luys');
INSERT INTO "ledger" VALUES(103,8,202605,'2026-06-04','bill',384858,NULL,'2026-06-04 06:00:00.003372','system:luys');
INSERT INTO "ledger" VALUES(104,10,202605,'2026-06-04','bill',936776,NULL,'2026-06-04 06:00:00.003372','system:luys');
INSERT INTO "ledger" VALUES(105,11,202605,'2026-06-04','bill',461336,NULL,'2026-06-04 06:00:00.003372','system:luys');
INSERT INTO "ledger" VALUES(106,12,202605,'2026-06-04','bill',766696,NULL,'2026-06-04 06:00:00.003372','system:luys');
INSERT INTO "ledger" VALUES(107,13,202605,'2026-06-04','bill',1371577,NULL,'2026-06-04 06:00:00.003372','system:luys');
INSERT INTO "ledger" VALUES(108,14,202605,'2026-06-04','bill',526056,NULL,'2026-06-04 06:00:00.003372','system:luys');
INSERT INTO "ledger" VALUES(109,1,202606,'2026-06-05','payment',-1003735,'1000001-2026-06-05','2026-06-05 06:00:00.122383','api:key-f6d4dc28');
INSERT INTO "ledger" VALUES(110,2,202606,'2026-06-05','payment',-1159175,'1000002-2026-06-05','2026-06-05 06:00:00.122383','api:key-f6d4dc28');
INSERT INTO "ledger" VALUES(111,5,202606,'2026-06-05','payment',-609514,'1000005-2026-06-05','2026-06-05 06:00:00.122383','api:key-f6d4dc28');
INSERT INTO "ledger" VALUES(112,6,202606,'2026-06-05','payment',-967860,'1000006-2026-06-05','2026-06-05 06:00:00.122383','api:key-f6d4dc28');
INSERT INTO "ledger" VALUES(113,7,202606,'2026-06-05','payment',-1167972,'1000007-2026-06-05','2026-06-05 06:00:00.122383','api:key-f6d4dc28');
INSERT INTO "ledger" VALUES(114,8,202606,'2026-06-05','payment',-384858,'1000008-2026-06-05','2026-06-05 06:00:00.122383','api:key-f6d4dc28');
INSERT INTO "ledger" VALUES(115,10,202606,'2026-06-05','payment',-936776,'1000010-2026-06-05','2026-06-05 06:00:00.122383','api:key-f6d4dc28');
INSERT INTO "ledger" VALUES(116,11,202606,'2026-06-05','payment',-461336,'1000011-2026-06-05','2026-06-05 06:00:00.122383','api:key-f6d4dc28');
INSERT INTO "ledger" VALUES(117,12,202606,'2026-06-05','payment',-766696,'1000012-2026-06-05','2026-06-05 06:00:00.122383','api:key-f6d4dc28');
INSERT INTO "ledger" VALUES(118,13,202606,'2026-06-05','payment',-1371577,'1000013-2026-06-05','2026-06-05 06:00:00.122383','api:key-f6d4dc28');
INSERT INTO "ledger" VALUES(119,14,202606,'2026-06-05','payment',-526056,'1000014-2026-06-05','2026-06-05 06:00:00.122383','api:key-f6d4dc28');
INSERT INTO "ledger" VALUES(120,1,202606,'2026-07-04','bill',1021128,NULL,'2026-07-04 06:00:00.004050','system:luys');
INSERT INTO "ledger" VALUES(121,2,202606,'2026-07-04','bill',1176568,NULL,'2026-07-04 06:00:00.004050','system:luys');
INSERT INTO "ledger" VALUES(122,3,202606,'2026-07-04','bill',6263311,NULL,'2026-07-04 06:00:00.004050','system:luys');
INSERT INTO "ledger" VALUES(123,4,202606,'2026-07-04','bill',0,NULL,'2026-07-04 06:00:00.004050','system:luys');
INSERT INTO "ledger" VALUES(124,5,202606,'2026-07-04','bill',622597,NULL,'2026-07-04 06:00:00.004050','system:luys');
INSERT INTO "ledger" VALUES(125,6,202606,'2026-07-04','bill',983441,NULL,'2026-07-04 06:00:00.004050','system:luys');
INSERT INTO "ledger" VALUES(126,7,202606,'2026-07-04','bill',1181640,NULL,'2026-07-04 06:00:00.004050','system:luys');
INSERT INTO "ledger" VALUES(127,8,202606,'2026-07-04','bill',374176,NULL,'2026-07-04 06:00:00.004050','system:luys');
INSERT INTO "ledger" VALUES(128,10,202606,'2026-07-04','bill',954168,NULL,'2026-07-04 06:00:00.004050','system:luys');
INSERT INTO "ledger" VALUES(129,11,202606,'2026-07-04','bill',477928,NULL,'2026-07-04 06:00:00.004050','system:luys');
INSERT INTO "ledger" VALUES(130,12,202606,'2026-07-04','bill',783288,NULL,'2026-07-04 06:00:00.004050','system:luys');
INSERT INTO "ledger" VALUES(131,13,202606,'2026-07-04','bill',1388968,NULL,'2026-07-04 06:00:00.004050','system:luys');
INSERT INTO "ledger" VALUES(132,14,202606,'2026-07-04','bill',542648,NULL,'2026-07-04 06:00:00.004050','system:luys');
INSERT INTO "ledger" VALUES(133,1,202607,'2026-07-05','payment',-1021128,'1000001-2026-07-05','2026-07-05 06:00:00.233462','api:key-f6d4dc28');
INSERT INTO "ledger" VALUES(134,2,202607,'2026-07-05','payment',-1176568,'1000002-2026-07-05','2026-07-05 06:00:00.233462','api:key-f6d4dc28');
INSERT INTO "ledger" VALUES(135,5,202607,'2026-07-05','payment',-622597,'1000005-2026-07-05','2026-07-05 06:00:00.233462','api:key-f6d4dc28');
INSERT INTO "ledger" VALUES(136,6,202607,'2026-07-05','payment',-983441,'1000006-2026-07-05','2026-07-05 06:00:00.233462','api:key-f6d4dc28');
INSERT INTO "ledger" VALUES(137,7,202607,'2026-07-05','payment',-1181640,'1000007-2026-07-05','2026-07-05 06:00:00.233462','api:key-f6d4dc28');
INSERT INTO "ledger" VALUES(138,8,202607,'2026-07-05','payment',-374176,'1000008-2026-07-05','2026-07-05 06:00:00.233462','api:key-f6d4dc28');
INSERT INTO "ledger" VALUES(139,10,202607,'2026-07-05','payment',-954168,'1000010-2026-07-05','2026-07-05 06:00:00.233462','api:key-f6d4dc28');
INSERT INTO "ledger" VALUES(140,11,202607,'2026-07-05','payment',-477928,'1000011-2026-07-05','2026-07-05 06:00:00.233462','api:key-f6d4dc28');
INSERT INTO "ledger" VALUES(141,12,202607,'2026-07-05','payment',-783288,'1000012-2026-07-05','2026-07-05 06:00:00.233462','api:key-f6d4dc28');
INSERT INTO "ledger" VALUES(142,13,202607,'2026-07-05','payment',-1388968,'1000013-2026-07-05','2026-07-05 06:00:00.233462','api:key-f6d4dc28');
INSERT INTO "ledger" VALUES(143,14,202607,'2026-07-05','payment',-542648,'1000014-2026-07-05','2026-07-05 06:00:00.233462','api:key-f6d4dc28');
INSERT INTO "ledger" VALUES(144,1,202607,'2026-07-06','payment',-300000,'too much','2026-07-06 06:00:00.892590','api:key-f6d4dc28');
INSERT INTO "ledger" VALUES(145,1,202607,'2026-07-06','refund',300000,'refund 1','2026-07-06 06:00:00.910700','api:key-f6d4dc28');
CREATE TABLE links (
	person_id INTEGER NOT NULL, 
	account_id INTEGER NOT NULL, 
	through_phone TEXT, 
	linked_at DATETIME NOT NULL, 
	CONSTRAINT pk_links PRIMARY KEY (person_id, account_id), 
	CONSTRAINT fk_links_account_id FOREIGN KEY(account_id) REFERENCES accounts (id), 
	CONSTRAINT fk_links_person_id FOREIGN KEY(person_id) REFERENCES people (id)
);
INSERT INTO "links" VALUES(1,1,'+37499000001','2026-07-06 06:00:00.000740');
CREATE TABLE memberships (
	id INTEGER NOT NULL, 
	account_id INTEGER NOT NULL, 
	founder_id INTEGER NOT NULL, 
	plant_kw BIGINT, 
	since INTEGER NOT NULL, 
	until INTEGER, 
	signed_on DATE, 
	CONSTRAINT pk_memberships PRIMARY KEY (id), 
	CONSTRAINT fk_memberships_account_id FOREIGN KEY(account_id) REFERENCES accounts (id), 
	CONSTRAINT fk_memberships_founder_id FOREIGN KEY(founder_id) REFERENCES accounts (id), 
	CONSTRAINT uq_memberships_account_id_since UNIQUE (account_id, since)
);
INSERT INTO "memberships" VALUES(1,4,4,5000,202601,NULL,NULL);
INSERT INTO "memberships" VALUES(2,5,5,6000,202601,NULL,NULL);
INSERT INTO "memberships" VALUES(3,6,5,NULL,202601,NULL,NULL);
INSERT INTO "memberships" VALUES(4,7,5,NULL,202601,NULL,NULL);
INSERT INTO "memberships" VALUES(5,12,12,5000,202608,NULL,'2026-07-06');
CREATE TABLE meters (
	id INTEGER NOT NULL, 
	account_id INTEGER NOT NULL, 
	serial TEXT NOT NULL, 
	digits INTEGER NOT NULL, 
	decimals INTEGER, 
	installed_on DATE, 
	CONSTRAINT pk_meters PRIMARY KEY (id), 
	CONSTRAINT fk_meters_account_id FOREIGN KEY(account_id) REFERENCES accounts (id), 
	CONSTRAINT uq_meters_account_id_serial UNIQUE (account_id, serial)
);
INSERT INTO "meters" VALUES(1,1,'',6,NULL,NULL);
INSERT INTO "meters" VALUES(2,2,'',6,NULL,NULL);
INSERT INTO "meters" VALUES(3,3,'',6,NULL,NULL);
INSERT INTO "meters" VALUES(4,4,'',6,NULL,NULL);
INSERT INTO "meters" VALUES(5,5,'',6,NULL,NULL);
INSERT INTO "meters" VALUES(6,6,'',6,NULL,NULL);
INSERT INTO "meters" VALUES(7,7,'',6,NULL,NULL);
INSERT INTO "meters" VALUES(8,8,'',6,NULL,NULL);
INSERT INTO "meters" VALUES(9,9,'',6,NULL,NULL);
INSERT INTO "meters" VALUES(10,10,'',6,NULL,NULL);
INSERT INTO "meters" VALUES(11,11,'',6,NULL,NULL);
INSERT INTO "meters" VALUES(12,12,'',6,NULL,NULL);
INSERT INTO "meters" VALUES(13,13,'',6,NULL,NULL);
INSERT INTO "meters" VALUES(14,14,'',6,NULL,NULL);
INSERT INTO "meters" VALUES(15,12,'N1',5,NULL,'2026-07-06');
CREATE TABLE options (
	id INTEGER NOT NULL, 
	name TEXT NOT NULL, 
	value TEXT NOT NULL, 
	starts INTEGER NOT NULL, 
	signed_after DATE, 
	usage_factor BIGINT, 
	weights JSON, 
	entered_at DATETIME NOT NULL, 
	entered_by TEXT NOT NULL, 
	CONSTRAINT pk_options PRIMARY KEY (id)
);
INSERT INTO "options" VALUES(1,'bands','marginal',202605,NULL,NULL,NULL,'2026-01-01 06:00:00.818226','api:key-f6d4dc28');
INSERT INTO "options" VALUES(2,'estimates','previous_month',202606,NULL,NULL,NULL,'2026-06-05 06:00:00.133977','api:key-f6d4dc28');
CREATE TABLE outbox (
	id INTEGER NOT NULL, 
	"key" TEXT, 
	kind TEXT NOT NULL, 
	lane INTEGER NOT NULL, 
	channel TEXT NOT NULL, 
	address TEXT NOT NULL, 
	account_id INTEGER, 
	at DATETIME NOT NULL, 
	expires_at DATETIME, 
	language TEXT NOT NULL, 
	text TEXT NOT NULL, 
	details JSON NOT NULL, 
	state TEXT NOT NULL, 
	reason TEXT, 
	settled_at DATETIME, 
	due DOUBLE NOT NULL, 
	in_flight BOOLEAN NOT NULL, 
	piece INTEGER NOT NULL, 
	failures INTEGER NOT NULL, 
	CONSTRAINT pk_outbox PRIMARY KEY (id), 
	CONSTRAINT fk_outbox_account_id FOREIGN KEY(account_id) REFERENCES accounts (id), 
	CONSTRAINT uq_outbox_key_address UNIQUE ("key", address)
);
INSERT INTO "outbox" VALUES(1,'case:100016:1','notice',2,'sms','+37499000002',2,'2026-03-05 06:00:00.405004',NULL,'hy','Գրանցվեց՝ Բողոք № 100016։ Կպատասխանենք մինչև 2026 թ. մարտի 13-ը։ Հետևելու համար գրեք ԸՆԹԱՑՔ։','{}','waiting',NULL,NULL,1.79772790066300487514e+09,0,0,0);
INSERT INTO "outbox" VALUES(2,'case:100016:3','notice',2,'sms','+37499000002',2,'2026-03-05 06:00:00.505928',NULL,'hy','Բողոք № 100016. մասնագետն սկսել է ուսումնասիրել այն։','{}','waiting',NULL,NULL,1.79772790070199060437e+09,0,0,0);
INSERT INTO "outbox" VALUES(3,'case:100016:5','notice',2,'sms','+37499000002',2,'2026-03-05 06:00:00.534944',NULL,'hy','Բողոք № 100016. When was it taken?
Գրեք ՊԱՏԱՍԽԱՆ 100016 և ձեր պատասխանը։','{}','waiting',NULL,NULL,1.79772790072299242024e+09,0,0,0);
INSERT INTO "outbox" VALUES(4,'case:100016:7','notice',2,'sms','+37499000002',2,'2026-03-05 06:00:00.558347',NULL,'hy','Բողոք № 100016. ժամկետը դարձավ 10 աշխ. օր՝ մինչև մարտի 20-ը։ Պատճառը՝ An inspection','{}','waiting',NULL,NULL,1.79772790074998879434e+09,0,0,0);
INSERT INTO "outbox" VALUES(5,'revision:1','notice',2,'sms','+37499000002',2,'2026-03-05 06:00:00.574788',NULL,'hy','1000002 քարտի ճշգրտում (գործ № 100016)։ 2026 թ. փետրվար՝ 181 կՎտժ, 7 762,88 ֏՝ նախկին 11 470,00 ֏-ի փոխարեն։ Հաջորդ հաշվից կհանվի 3 707,12 ֏։ Ավել հաշվարկելու համար ձեզ վճարում ենք նաև 2 500,00 ֏ տույժ, որը կհանվի նույն հաշվից։','{}','waiting',NULL,NULL,1.79772790078499174115e+09,0,0,0);
INSERT INTO "outbox" VALUES(6,'case:100016:8','notice',2,'sms','+37499000002',2,'2026-03-05 06:00:00.574788',NULL,'hy','Բողոք № 100016. բավարարվել է։ Yes.
Կարող եք դիմել ՀԾԿՀ կամ դատարան։ Նյութերի համար գրեք ԳՈՐԾ 100016։','{}','waiting',NULL,NULL,1.79772790078901505464e+09,0,0,0);
INSERT INTO "outbox" VALUES(7,'case:100024:11','notice',2,'sms','+37499000001',1,'2026-03-05 06:00:00.610943',NULL,'en','Question 100024 is registered. We will answer by 20 March 2026. To follow it, send STATUS.','{}','waiting',NULL,NULL,1.79772790079899287226e+09,0,0,0);
INSERT INTO "outbox" VALUES(8,'case:100024:12','notice',2,'sms','+37499000001',1,'2026-03-05 06:00:00.622943',NULL,'en','Question 100024. Our answer: See the contract.','{}','waiting',NULL,NULL,1.79772790082498335837e+09,0,0,0);
INSERT INTO "outbox" VALUES(9,'case:100032:13','notice',2,'sms','+37499000001',1,'2026-03-05 06:00:00.648395',NULL,'en','Claim 100032 is registered. We will answer by 13 March 2026. To follow it, send STATUS.','{}','waiting',NULL,NULL,1.79772790083701324457e+09,0,0,0);
INSERT INTO "outbox" VALUES(10,'case:100032:14','notice',2,'sms','+37499000001',1,'2026-03-05 06:00:00.660149',NULL,'en','Claim 100032 has gone to a supervisor. Its deadline stays the same.','{}','waiting',NULL,NULL,1.79772790085000848774e+09,0,0,0);
INSERT INTO "outbox" VALUES(11,'case:100032:15','notice',2,'sms','+37499000001',1,'2026-03-05 06:00:00.671780',NULL,'en','Claim 100032 is withdrawn. You can write to us again at any time.','{}','waiting',NULL,NULL,1.79772790085898041727e+09,0,0,0);
INSERT INTO "outbox" VALUES(12,'adjustment:4','notice',2,'sms','+37499000011',11,'2026-03-05 06:00:00.681928',NULL,'en','Card 1000011: we broke a contract procedure and owe you a penalty of 1,974.84 AMD. It will come off your next bill.','{}','waiting',NULL,NULL,1.79772790087201595303e+09,0,0,0);
INSERT INTO "outbox" VALUES(13,'recalculation:1','notice',2,'sms','+37499000003',3,'2026-03-05 06:00:00.699979',NULL,'en','Card 1000003: after the meter fault found on 5 March 2026, your use was recalculated by 40 kWh. It comes to 2,139.20 AMD, as its own line on a coming bill. If you disagree, send OBJECT.','{}','waiting',NULL,NULL,1.79772790090299558639e+09,0,0,0);
INSERT INTO "outbox" VALUES(14,'tampering:1:proposed','notice',2,'sms','+37499000003',3,'2026-03-05 06:00:00.737521',NULL,'en','Card 1000003: the distributor has asked you for a penalty of 10,696.00 AMD for tampering with the meter (§98). It goes on a bill only if the side that would pay agrees.','{}','waiting',NULL,NULL,1.79772790093799829476e+09,0,0,0);
INSERT INTO "outbox" VALUES(15,'tampering:1:agreed','notice',2,'sms','+37499000003',3,'2026-03-05 06:00:00.800194',NULL,'en','Card 1000003: the distributor has asked you for a penalty of 10,696.00 AMD for tampering with the meter (§98). It is agreed, and will be on your next bill.','{}','waiting',NULL,NULL,1.79772790102099919314e+09,0,0,0);
INSERT INTO "outbox" VALUES(16,'case:100040:16','notice',2,'sms','+37499000003',3,'2026-03-05 06:00:00.842392',NULL,'en','Objection 100040 is registered. We will answer by 17 March 2026. To follow it, send STATUS.','{}','waiting',NULL,NULL,1.7977279010300114154e+09,0,0,0);
INSERT INTO "outbox" VALUES(17,'case:100040:17','notice',2,'sms','+37499000003',3,'2026-03-05 06:00:00.852089',NULL,'en','Objection 100040 has gone to a supervisor. Its deadline stays the same.','{}','waiting',NULL,NULL,1.79772790103898334507e+09,0,0,0);
INSERT INTO "outbox" VALUES(18,'case:100040:19','notice',2,'sms','+37499000003',3,'2026-03-25 06:00:00.041300',NULL,'en','Objection 100040: sorry, we missed the deadline of 17 March. Our penalty of 2,500.00 AMD (§103(3)) comes off your next bill.','{}','waiting',NULL,NULL,1.79772790111498379709e+09,0,0,0);
INSERT INTO "outbox" VALUES(19,'case:100040:20','notice',2,'sms','+37499000003',3,'2026-04-05 06:00:00.117421',NULL,'en','Objection 100040: because of force majeure, the penalty of 2,500.00 AMD that we credited is cancelled (§106). Reason: An earthquake','{}','waiting',NULL,NULL,1.79772790154000663758e+09,0,0,0);
INSERT INTO "outbox" VALUES(20,'case:100040:21','notice',2,'sms','+37499000003',3,'2026-04-05 06:00:00.134096',NULL,'en','Objection 100040 is rejected. The act stands.
You can appeal to the regulator (PSRC) or a court. For the file, send CASEFILE 100040.','{}','waiting',NULL,NULL,1.79772790157400369644e+09,0,0,0);
INSERT INTO "outbox" VALUES(21,'revision:2','notice',2,'sms','+37499000013',13,'2026-04-05 06:00:00.169421',NULL,'en','Card 1000013 corrected (the month''s kWh from the electronic meter). March 2026: 285 kWh, costing 12,866.80 AMD instead of 13,767.92 AMD. 901.12 AMD will come off your next bill. For billing too much, we also owe you a penalty of 2,500.00 AMD, which comes off the same bill.','{}','waiting',NULL,NULL,1.79772790164099192621e+09,0,0,0);
INSERT INTO "outbox" VALUES(22,'revision:3','notice',2,'sms','+37499000005',5,'2026-04-05 06:00:00.240732',NULL,'en','Card 1000005 corrected (a correction at another point of the group). March 2026: 137.109 kWh, costing 5,502.83 AMD instead of 5,833.72 AMD. 330.89 AMD will come off your next bill.','{}','waiting',NULL,NULL,1.7977279016710057259e+09,0,0,0);
INSERT INTO "outbox" VALUES(23,'revision:4','notice',2,'sms','+37499000006',6,'2026-04-05 06:00:00.240732',NULL,'en','Card 1000006 corrected (a new reading). March 2026: 134.32 kWh, costing 7,619.99 AMD instead of 9,365.98 AMD. 1,745.99 AMD will come off your next bill. For billing too much, we also owe you a penalty of 2,500.00 AMD, which comes off the same bill.','{}','waiting',NULL,NULL,1.7977279016800179482e+09,0,0,0);
INSERT INTO "outbox" VALUES(24,'revision:5','notice',2,'sms','+37499000007',7,'2026-04-05 06:00:00.240732',NULL,'en','Card 1000007 corrected (a correction at another point of the group). March 2026: 293.571 kWh, costing 11,716.61 AMD instead of 11,807.23 AMD. 90.62 AMD will come off your next bill.','{}','waiting',NULL,NULL,1.79772790168198943138e+09,0,0,0);
INSERT INTO "outbox" VALUES(25,'bill-issued:2026-04:1000001','notice',3,'sms','+37499000001',1,'2026-05-06 06:00:00.117165','2026-05-11 20:00:00.000000','en','Card 1000001: your April electricity bill is 10,263.44 AMD. There is nothing to pay. Send WHY for details.','{}','waiting',NULL,NULL,1.79772790199198579785e+09,0,0,0);
INSERT INTO "outbox" VALUES(26,'bill-issued:2026-04:1000002','notice',3,'sms','+37499000002',2,'2026-05-06 06:00:00.117165','2026-05-11 20:00:00.000000','hy','Քարտ 1000002. ապրիլի լույսի հաշիվը՝ 11 817,84 ֏։ Վճարելու գումար չունեք։ Մանրամասն՝ ԻՆՉՈՒ','{}','waiting',NULL,NULL,1.79772790199198579785e+09,0,0,0);
INSERT INTO "outbox" VALUES(27,'bill-issued:2026-04:1000003','notice',3,'sms','+37499000003',3,'2026-05-06 06:00:00.117165','2026-05-11 20:00:00.000000','en','Card 1000003: your April electricity bill is 59,294.46 AMD. Balance to pay by 11 May: 219,178.46 AMD. Details: WHY','{}','waiting',NULL,NULL,1.79772790199198579785e+09,0,0,0);
INSERT INTO "outbox" VALUES(28,'bill-issued:2026-04:1000004','notice',3,'sms','+37499000004',4,'2026-05-06 06:00:00.117165','2026-05-11 20:00:00.000000','en','Card 1000004: your April electricity bill is 0.00 AMD. There is nothing to pay. Send WHY for details.','{}','waiting',NULL,NULL,1.79772790199198579785e+09,0,0,0);
INSERT INTO "outbox" VALUES(29,'bill-issued:2026-04:1000005','notice',3,'sms','+37499000005',5,'2026-05-06 06:00:00.117165','2026-05-11 20:00:00.000000','en','Card 1000005: your April electricity bill is 5,908.21 AMD. There is nothing to pay. Send WHY for details.','{}','waiting',NULL,NULL,1.79772790199198579785e+09,0,0,0);
INSERT INTO "outbox" VALUES(30,'bill-issued:2026-04:1000006','notice',3,'sms','+37499000006',6,'2026-05-06 06:00:00.117165','2026-05-11 20:00:00.000000','en','Card 1000006: your April electricity bill is 7,500.25 AMD. There is nothing to pay. Send WHY for details.','{}','waiting',NULL,NULL,1.79772790199198579785e+09,0,0,0);
INSERT INTO "outbox" VALUES(31,'bill-issued:2026-04:1000007','notice',3,'sms','+37499000007',7,'2026-05-06 06:00:00.117165','2026-05-11 20:00:00.000000','en','Card 1000007: your April electricity bill is 11,930.28 AMD. There is nothing to pay. Send WHY for details.','{}','waiting',NULL,NULL,1.79772790199198579785e+09,0,0,0);
INSERT INTO "outbox" VALUES(32,'bill-issued:2026-04:1000008','notice',3,'sms','+37499000008',8,'2026-05-06 06:00:00.117165','2026-05-11 20:00:00.000000','en','Card 1000008: your April electricity bill is 3,748.62 AMD. There is nothing to pay. Send WHY for details.','{}','waiting',NULL,NULL,1.79772790199198579785e+09,0,0,0);
INSERT INTO "outbox" VALUES(33,'bill-issued:2026-04:1000010','notice',3,'sms','+37499000010',10,'2026-05-06 06:00:00.117165','2026-05-11 20:00:00.000000','en','Card 1000010: your April electricity bill is 9,593.84 AMD. There is nothing to pay. Send WHY for details.','{}','waiting',NULL,NULL,1.79772790199198579785e+09,0,0,0);
INSERT INTO "outbox" VALUES(34,'bill-issued:2026-04:1000011','notice',3,'sms','+37499000011',11,'2026-05-06 06:00:00.117165','2026-05-11 20:00:00.000000','en','Card 1000011: your April electricity bill is 4,447.44 AMD. There is nothing to pay. Send WHY for details.','{}','waiting',NULL,NULL,1.79772790199198579785e+09,0,0,0);
INSERT INTO "outbox" VALUES(35,'bill-issued:2026-04:1000012','notice',3,'sms','+37499000012',12,'2026-05-06 06:00:00.117165','2026-05-11 20:00:00.000000','en','Card 1000012: your April electricity bill is 7,501.04 AMD. There is nothing to pay. Send WHY for details.','{}','waiting',NULL,NULL,1.79772790199198579785e+09,0,0,0);
INSERT INTO "outbox" VALUES(36,'bill-issued:2026-04:1000013','notice',3,'sms','+37499000013',13,'2026-05-06 06:00:00.117165','2026-05-11 20:00:00.000000','en','Card 1000013: your April electricity bill is 10,540.72 AMD. There is nothing to pay. Send WHY for details.','{}','waiting',NULL,NULL,1.79772790199198579785e+09,0,0,0);
INSERT INTO "outbox" VALUES(37,'bill-issued:2026-04:1000014','notice',3,'sms','+37499000014',14,'2026-05-06 06:00:00.117165','2026-05-11 20:00:00.000000','en','Card 1000014: your April electricity bill is 5,094.64 AMD. There is nothing to pay. Send WHY for details.','{}','waiting',NULL,NULL,1.79772790199198579785e+09,0,0,0);
INSERT INTO "outbox" VALUES(38,'solar:payout:1:amount:1000004','notice',2,'sms','+37499000004',4,'2026-05-06 06:00:00.326365',NULL,'en','Card 1000004. Payout for 696 kWh: 8,004.00 AMD, to be paid by 1 July 2026.
We have no bank account for it: send PAYOUT and your account''s number.','{"attachment":{"kind":"payout","account_id":4,"subject":"2026-04"}}','waiting',NULL,NULL,1.79772790219898509975e+09,0,0,0);
INSERT INTO "outbox" VALUES(39,'case:100057:22','notice',2,'sms','+37499000014',14,'2026-05-06 06:00:00.344904',NULL,'en','Application 100057 is registered. We will answer by 13 May 2026. To follow it, send STATUS.','{}','waiting',NULL,NULL,1.79772790222501611706e+09,0,0,0);
INSERT INTO "outbox" VALUES(40,'solar:refused:100057:1000014','notice',2,'sms','+37499000014',14,'2026-05-06 06:00:00.380728',NULL,'en','Application 100057 is refused (§88.6): The network cannot take it.
You can apply again, or appeal to PSRC or a court.','{}','waiting',NULL,NULL,1.79772790225498962403e+09,0,0,0);
INSERT INTO "outbox" VALUES(41,'case:100065:24','notice',2,'sms','+37499000014',14,'2026-05-06 06:00:00.403246',NULL,'en','Application 100065 is registered. We will answer by 13 May 2026. To follow it, send STATUS.','{}','waiting',NULL,NULL,1.79772790228001475335e+09,0,0,0);
INSERT INTO "outbox" VALUES(42,'solar:offered:100065:1000014','notice',2,'sms','+37499000014',14,'2026-05-06 06:00:00.427310',NULL,'en','Application 100065 is approved. To see the terms and sign, send SIGN by 11 May. It lapses after 18 May.','{"attachment":{"kind":"offer","account_id":14,"subject":"100065"}}','waiting',NULL,NULL,1.79772790231401181221e+09,0,0,0);
INSERT INTO "outbox" VALUES(43,'solar:declined:100065:1000014','notice',2,'sms','+37499000014',14,'2026-05-06 06:00:00.456012',NULL,'en','The offer on application 100065 is declined. You can apply again at any time.','{}','waiting',NULL,NULL,1797727902.33099,0,0,0);
INSERT INTO "outbox" VALUES(44,'solar:bank:1:1000004','notice',2,'sms','+37499000004',4,'2026-05-06 06:00:00.478215',NULL,'en','Payouts for card 1000004 will now go to the account ending in 1234. If you did not ask for this, contact us at once.','{}','waiting',NULL,NULL,1.79772790234599709512e+09,0,0,0);
INSERT INTO "outbox" VALUES(45,'revision:6','notice',2,'sms','+37499000004',4,'2026-05-06 06:00:00.517968',NULL,'en','Card 1000004 corrected (a new reading). The surplus paid out after April 2026 is 726 kWh instead of 696 kWh.','{}','waiting',NULL,NULL,1.79772790240099573132e+09,0,0,0);
INSERT INTO "outbox" VALUES(46,'reading-review:94','notice',2,'sms','+37499000014',14,'2026-07-06 06:00:00.102373',NULL,'en','Card 1000014: we could not accept your reading of 6 Jul 2026 (day 91000, night 1229). Reason: A digit too many
To give a new one, send READ.','{}','waiting',NULL,NULL,1.7977279030009925366e+09,0,0,0);
INSERT INTO "outbox" VALUES(47,'reading-review:95','notice',2,'sms','+37499000014',14,'2026-07-06 06:00:00.146085',NULL,'en','Card 1000014: we have checked and accepted your reading of 6 Jul 2026 (day 4000, night 1229).','{}','waiting',NULL,NULL,1.79772790304601335527e+09,0,0,0);
INSERT INTO "outbox" VALUES(48,'schedule:1','notice',2,'sms','+37499000003',3,'2026-07-06 06:00:00.862996',NULL,'en','Card 1000003: a schedule for repaying 100,000.00 AMD is agreed. The first instalment, 50,000.00 AMD, is due on 1 August 2026. While you keep to it, you cannot be disconnected for this debt.','{}','waiting',NULL,NULL,1.79772790376200222966e+09,0,0,0);
INSERT INTO "outbox" VALUES(49,'case:100073:27','notice',2,'sms','+37499000012',12,'2026-07-06 06:00:00.918373',NULL,'en','Application 100073 is registered. We will answer by 13 July 2026. To follow it, send STATUS.','{}','waiting',NULL,NULL,1.79772790381599521639e+09,0,0,0);
INSERT INTO "outbox" VALUES(50,'solar:offered:100073:1000012','notice',2,'sms','+37499000012',12,'2026-07-06 06:00:00.935948',NULL,'en','Application 100073 is approved. To see the terms and sign, send SIGN by 9 July. It lapses after 16 July.','{"attachment":{"kind":"offer","account_id":12,"subject":"100073"}}','waiting',NULL,NULL,1.79772790383699679374e+09,0,0,0);
INSERT INTO "outbox" VALUES(51,'solar:signed:100073:1000012','notice',2,'sms','+37499000012',12,'2026-07-06 06:00:00.953417',NULL,'en','Signed. Card 1000012 is netted from August 2026. From 31 July, send the export readings too.','{}','waiting',NULL,NULL,1.79772790385598683362e+09,0,0,0);
INSERT INTO "outbox" VALUES(52,'case:100081:30','notice',2,'sms','+37499000010',10,'2026-07-06 06:00:00.971361',NULL,'en','Application 100081 is registered. We will answer by 13 July 2026. To follow it, send STATUS.','{}','waiting',NULL,NULL,1.79772790386801671982e+09,0,0,0);
INSERT INTO "outbox" VALUES(53,'solar:offered:100081:1000010','notice',2,'sms','+37499000010',10,'2026-07-06 06:00:00.991134',NULL,'en','Application 100081 is approved. To see the terms and sign, send SIGN by 9 July. It lapses after 16 July.','{"attachment":{"kind":"offer","account_id":10,"subject":"100081"}}','waiting',NULL,NULL,1.79772790389199543003e+09,0,0,0);
INSERT INTO "outbox" VALUES(54,'case:100099:32','notice',2,'sms','+37499000014',14,'2026-07-06 06:00:01.008542',NULL,'en','Application 100099 is registered. We will answer by 13 July 2026. To follow it, send STATUS.','{}','waiting',NULL,NULL,1.79772790390901422499e+09,0,0,0);
INSERT INTO "outbox" VALUES(55,'solar:invited:1000014:2026-07-06:1000011','notice',2,'sms','+37499000011',11,'2026-07-06 06:00:01.008542','2026-07-13 20:00:00.000000','en','Sample 1000014 invites card 1000011 to a solar group. To see the terms and answer, send JOIN by 13 July.','{}','waiting',NULL,NULL,1.79772790391400313371e+09,0,0,0);
INSERT INTO "outbox" VALUES(56,'case:100107:33','notice',2,'sms','+37499000008',8,'2026-07-06 06:00:01.031892',NULL,'en','Claim 100107 is registered. We will answer by 13 July 2026. To follow it, send STATUS.','{}','waiting',NULL,NULL,1.79772790392699837683e+09,0,0,0);
INSERT INTO "outbox" VALUES(57,'adjustment:28','notice',2,'sms','+37499000008',8,'2026-07-06 06:00:01.051506',NULL,'en','Card 1000008: we broke a contract procedure and owe you a penalty of 1,832.09 AMD. It will come off your next bill.','{}','waiting',NULL,NULL,1.79772790395001173021e+09,0,0,0);
INSERT INTO "outbox" VALUES(58,'bill-issued:2026-06:1000001','notice',3,'telegram','7000000101',1,'2026-07-06 07:00:00.120286','2026-07-13 20:00:00.000000','en','Your electricity bill for June 2026 is 10,211.28 AMD (card 1000001). There is nothing to pay.','{"buttons":[[["See the bill","cmd:1000001 BILL 2026-06"]],[["Why this amount?","cmd:1000001 WHY 2026-06"]]],"by_sms":["en","Card 1000001: your June electricity bill is 10,211.28 AMD. There is nothing to pay. Send WHY for details."]}','waiting',NULL,NULL,1.79772790408998274806e+09,0,0,0);
INSERT INTO "outbox" VALUES(59,'bill-issued:2026-06:1000002','notice',3,'sms','+37499000002',2,'2026-07-06 07:00:00.120286','2026-07-13 20:00:00.000000','hy','Քարտ 1000002. հունիսի լույսի հաշիվը՝ 11 765,68 ֏։ Վճարելու գումար չունեք։ Մանրամասն՝ ԻՆՉՈՒ','{}','waiting',NULL,NULL,1.79772790408998274806e+09,0,0,0);
INSERT INTO "outbox" VALUES(60,'bill-issued:2026-06:1000003','notice',3,'sms','+37499000003',3,'2026-07-06 07:00:00.120286','2026-07-13 20:00:00.000000','en','Card 1000003: your June electricity bill is 62,633.11 AMD. Balance to pay by 13 July: 342,351.57 AMD. Details: WHY','{}','waiting',NULL,NULL,1.79772790408998274806e+09,0,0,0);
INSERT INTO "outbox" VALUES(61,'bill-issued:2026-06:1000004','notice',3,'sms','+37499000004',4,'2026-07-06 07:00:00.120286','2026-07-13 20:00:00.000000','en','Card 1000004: your June electricity bill is 0.00 AMD. There is nothing to pay. Send WHY for details.','{}','waiting',NULL,NULL,1.79772790408998274806e+09,0,0,0);
INSERT INTO "outbox" VALUES(62,'bill-issued:2026-06:1000005','notice',3,'sms','+37499000005',5,'2026-07-06 07:00:00.120286','2026-07-13 20:00:00.000000','en','Card 1000005: your June electricity bill is 6,225.97 AMD. There is nothing to pay. Send WHY for details.','{}','waiting',NULL,NULL,1.79772790408998274806e+09,0,0,0);
INSERT INTO "outbox" VALUES(63,'bill-issued:2026-06:1000006','notice',3,'sms','+37499000006',6,'2026-07-06 07:00:00.120286','2026-07-13 20:00:00.000000','en','Card 1000006: your June electricity bill is 9,834.41 AMD. There is nothing to pay. Send WHY for details.','{}','waiting',NULL,NULL,1.79772790408998274806e+09,0,0,0);
INSERT INTO "outbox" VALUES(64,'bill-issued:2026-06:1000007','notice',3,'sms','+37499000007',7,'2026-07-06 07:00:00.120286','2026-07-13 20:00:00.000000','en','Card 1000007: your June electricity bill is 11,816.40 AMD. There is nothing to pay. Send WHY for details.','{}','waiting',NULL,NULL,1.79772790408998274806e+09,0,0,0);
INSERT INTO "outbox" VALUES(65,'bill-issued:2026-06:1000008','notice',3,'sms','+37499000008',8,'2026-07-06 07:00:00.120286','2026-07-13 20:00:00.000000','en','Card 1000008: your June electricity bill is 3,741.76 AMD. There is nothing to pay. Send WHY for details.','{}','waiting',NULL,NULL,1.79772790408998274806e+09,0,0,0);
INSERT INTO "outbox" VALUES(66,'bill-issued:2026-06:1000010','notice',3,'sms','+37499000010',10,'2026-07-06 07:00:00.120286','2026-07-13 20:00:00.000000','en','Card 1000010: your June electricity bill is 9,541.68 AMD. There is nothing to pay. Send WHY for details.','{}','waiting',NULL,NULL,1.79772790408998274806e+09,0,0,0);
INSERT INTO "outbox" VALUES(67,'bill-issued:2026-06:1000011','notice',3,'sms','+37499000011',11,'2026-07-06 07:00:00.120286','2026-07-13 20:00:00.000000','en','Card 1000011: your June electricity bill is 4,779.28 AMD. There is nothing to pay. Send WHY for details.','{}','waiting',NULL,NULL,1.79772790408998274806e+09,0,0,0);
INSERT INTO "outbox" VALUES(68,'bill-issued:2026-06:1000012','notice',3,'sms','+37499000012',12,'2026-07-06 07:00:00.120286','2026-07-13 20:00:00.000000','en','Card 1000012: your June electricity bill is 7,832.88 AMD. There is nothing to pay. Send WHY for details.','{}','waiting',NULL,NULL,1.79772790408998274806e+09,0,0,0);
INSERT INTO "outbox" VALUES(69,'bill-issued:2026-06:1000013','notice',3,'sms','+37499000013',13,'2026-07-06 07:00:00.120286','2026-07-13 20:00:00.000000','en','Card 1000013: your June electricity bill is 13,889.68 AMD. There is nothing to pay. Send WHY for details.','{}','waiting',NULL,NULL,1.79772790408998274806e+09,0,0,0);
INSERT INTO "outbox" VALUES(70,'bill-issued:2026-06:1000014','notice',3,'sms','+37499000014',14,'2026-07-06 07:00:00.120286','2026-07-13 20:00:00.000000','en','Card 1000014: your June electricity bill is 5,426.48 AMD. There is nothing to pay. Send WHY for details.','{}','waiting',NULL,NULL,1.79772790408998274806e+09,0,0,0);
INSERT INTO "outbox" VALUES(71,'solar:payout:2:amount:1000004','notice',2,'sms','+37499000004',4,'2026-07-06 07:00:00.179096',NULL,'en','Card 1000004. Correction (30 kWh) to the payout through April 2026: a further 345.00 AMD is to be paid.
Payouts will go to the account ending in 1234.','{"attachment":{"kind":"payout","account_id":4,"subject":"2026-04"}}','waiting',NULL,NULL,1.79772790414498138426e+09,0,0,0);
INSERT INTO "outbox" VALUES(72,'code:0971d1131139abced82e6676','code',0,'sms','+37499000010',NULL,'2026-07-06 07:00:00.331572','2026-07-06 07:15:00.331572','en','Code 092580: sign offer 100081. Do not share it with anyone.','{}','waiting',NULL,NULL,1.79772790431798410414e+09,0,0,0);
INSERT INTO "outbox" VALUES(73,'code:ce6a605ba4e8c33ff0dcd388','code',0,'sms','+37499000004',NULL,'2026-07-06 07:00:00.364514','2026-07-06 07:15:00.364514','en','Code 261141: send payouts to account 2200000000009999. Do not share it with anyone.','{}','waiting',NULL,NULL,1.79772790433399677276e+09,0,0,0);
CREATE TABLE paces (
	name TEXT NOT NULL, 
	free_at DOUBLE NOT NULL, 
	CONSTRAINT pk_paces PRIMARY KEY (name)
);
INSERT INTO "paces" VALUES('sms',1.0);
CREATE TABLE payment_guarantees (
	id INTEGER NOT NULL, 
	account_id INTEGER NOT NULL, 
	description TEXT NOT NULL, 
	accepted_on DATE NOT NULL, 
	last_day DATE NOT NULL, 
	ended_on DATE, 
	CONSTRAINT pk_payment_guarantees PRIMARY KEY (id), 
	CONSTRAINT fk_payment_guarantees_account_id FOREIGN KEY(account_id) REFERENCES accounts (id)
);
INSERT INTO "payment_guarantees" VALUES(1,3,'Sample value','2026-07-06','2026-12-31',NULL);
CREATE TABLE payout_notices (
	payout_id INTEGER NOT NULL, 
	with_amount BOOLEAN NOT NULL, 
	CONSTRAINT pk_payout_notices PRIMARY KEY (payout_id), 
	CONSTRAINT fk_payout_notices_payout_id FOREIGN KEY(payout_id) REFERENCES payouts (id)
);
INSERT INTO "payout_notices" VALUES(1,1);
INSERT INTO "payout_notices" VALUES(2,1);
CREATE TABLE payouts (
	id INTEGER NOT NULL, 
	account_id INTEGER NOT NULL, 
	through INTEGER NOT NULL, 
	sequence INTEGER NOT NULL, 
	period_first INTEGER NOT NULL, 
	period_last INTEGER NOT NULL, 
	kwh BIGINT NOT NULL, 
	pay_by DATE NOT NULL, 
	settled_at DATETIME NOT NULL, 
	price BIGINT, 
	amount BIGINT, 
	paid_on DATE, 
	paid_reference TEXT, 
	paid_by TEXT, 
	CONSTRAINT pk_payouts PRIMARY KEY (id), 
	CONSTRAINT fk_payouts_account_id FOREIGN KEY(account_id) REFERENCES accounts (id), 
	CONSTRAINT uq_payouts_account_id_through_sequence UNIQUE (account_id, through, sequence)
);
INSERT INTO "payouts" VALUES(1,4,202604,0,202505,202604,696000,'2026-07-01','2026-05-04 06:00:00.005810',11500,800400,'2026-05-06','T-1','api:key-f6d4dc28');
INSERT INTO "payouts" VALUES(2,4,202604,1,202505,202604,30000,'2026-07-01','2026-05-06 06:00:00.517968',11500,34500,NULL,NULL,NULL);
CREATE TABLE people (
	id INTEGER NOT NULL, 
	channel TEXT NOT NULL, 
	address TEXT NOT NULL, 
	language TEXT, 
	current_account_id INTEGER, 
	dialog JSON, 
	reminders_off BOOLEAN NOT NULL, 
	blocked BOOLEAN NOT NULL, 
	CONSTRAINT pk_people PRIMARY KEY (id), 
	CONSTRAINT fk_people_current_account_id FOREIGN KEY(current_account_id) REFERENCES accounts (id), 
	CONSTRAINT uq_people_channel_address UNIQUE (channel, address)
);
INSERT INTO "people" VALUES(1,'telegram','7000000101',NULL,1,'{"step":"cases.filing.take_bill","account_id":1,"data":{},"question":"Let us sort it out. Which bill is wrong? For an older one, write its month.","labels":["June 2026 · 10,211.28 AMD","May 2026 · 10,037.35 AMD","April 2026 · 10,263.44 AMD","Something else"],"values":["2026-06","2026-05","2026-04","other"],"mark":"ae183e41","expires_at":"2026-07-06T08:00:00.203329+00:00"}',0,0);
INSERT INTO "people" VALUES(2,'sms','+37499000013',NULL,NULL,'{"step":"readings.dialog.take_numbers","account_id":13,"data":{"draft":{"values":{"day":"2300"},"photo_ids":[],"sights":[],"offered":[]}},"question":"Card 1000013, so far: day 2300. Now send the night reading (T2).","labels":[],"values":[],"mark":"dc3fa0af","expires_at":"2026-07-06T08:00:00.220611+00:00"}',0,0);
INSERT INTO "people" VALUES(3,'sms','+37499000007',NULL,NULL,'{"step":"cases.filing.take_words","account_id":7,"data":{"kind":"inquiry","about":null,"month":null,"photo_ids":[]},"question":"What would you like to ask? Our staff will answer in writing.","labels":[],"values":[],"mark":"6a96f651","expires_at":"2026-07-06T08:00:00.235564+00:00"}',0,0);
INSERT INTO "people" VALUES(4,'sms','+37499000002',NULL,NULL,'{"step":"phone.take_number","account_id":2,"data":{},"question":"1000002 քարտի հեռախոսահամարը փոխելու համար գրեք նոր համարը։","labels":[],"values":[],"mark":"f1f88d69","expires_at":"2026-07-06T08:00:00.244249+00:00"}',0,0);
INSERT INTO "people" VALUES(5,'sms','+37499000010',NULL,10,'{"step":"solar.signing.take_code","account_id":10,"data":{"number":"100081"},"question":"To sign, reply with the code that comes in a separate SMS.","labels":[],"values":[],"mark":"edcf9fc2","expires_at":"2026-07-06T08:00:00.331572+00:00"}',0,0);
INSERT INTO "people" VALUES(6,'sms','+37499000004',NULL,NULL,'{"step":"solar.payouts.take_code","account_id":4,"data":{"bank":"2200000000009999"},"question":"To have payouts sent to account 2200000000009999, reply with the code that comes in a separate SMS.","labels":[],"values":[],"mark":"ea865744","expires_at":"2026-07-06T08:00:00.364514+00:00"}',0,0);
INSERT INTO "people" VALUES(7,'sms','+37499000005',NULL,NULL,NULL,0,0);
CREATE TABLE photos (
	id INTEGER NOT NULL, 
	account_id INTEGER NOT NULL, 
	digest TEXT NOT NULL, 
	received_at DATETIME NOT NULL, 
	sent_by TEXT NOT NULL, 
	reading BIGINT, 
	confident BOOLEAN NOT NULL, 
	zone TEXT, 
	advice TEXT, 
	CONSTRAINT pk_photos PRIMARY KEY (id), 
	CONSTRAINT fk_photos_account_id FOREIGN KEY(account_id) REFERENCES accounts (id), 
	CONSTRAINT uq_photos_account_id_digest UNIQUE (account_id, digest)
);
INSERT INTO "photos" VALUES(1,2,'9bf7cbf045f890c3e51ea5238538815f711faa99a1622b0758f332d8984228eb','2026-03-05 06:00:00.391048','api:key-f6d4dc28',NULL,0,NULL,NULL);
INSERT INTO "photos" VALUES(2,1,'9f1240b29d41d2cf4c3eb84261175341e6b9f5380a4052fc64f86212a6ed36ab','2026-07-06 06:00:00.834879','api:key-f6d4dc28',1901,1,'day',NULL);
CREATE TABLE price_sheets (
	digest TEXT NOT NULL, 
	content TEXT NOT NULL, 
	CONSTRAINT pk_price_sheets PRIMARY KEY (digest)
);
INSERT INTO "price_sheets" VALUES('13e0d625ac0b2603','[{"starts": "2022-02-01", "kind": "energy", "group": "lv", "over_kwh": null, "up_to_kwh": null, "day": "53.48", "night": "43.48", "source": "A copy of the Commission''s 2026 table", "certainty": "inferred"}]');
INSERT INTO "price_sheets" VALUES('64643f6a56f026e8','[{"starts": "2022-02-01", "kind": "energy", "group": "residential", "over_kwh": null, "up_to_kwh": "200", "day": "46.48", "night": "36.48", "source": "The distributor''s page, citing Decision 478-N", "certainty": "published"}, {"starts": "2022-02-01", "kind": "energy", "group": "residential", "over_kwh": null, "up_to_kwh": "400", "day": "48.48", "night": "38.48", "source": "The distributor''s page, citing Decision 478-N", "certainty": "published"}, {"starts": "2022-02-01", "kind": "energy", "group": "residential", "over_kwh": null, "up_to_kwh": null, "day": "53.48", "night": "43.48", "source": "Press reports", "certainty": "reported"}, {"starts": "2026-01-01", "kind": "distribution", "group": null, "over_kwh": null, "up_to_kwh": null, "day": "10.00", "night": null, "source": "Sample value", "certainty": "operator"}]');
INSERT INTO "price_sheets" VALUES('a5dedb597479ef98','[{"starts": "2022-02-01", "kind": "energy", "group": "residential", "over_kwh": null, "up_to_kwh": "200", "day": "46.48", "night": "36.48", "source": "The distributor''s page, citing Decision 478-N", "certainty": "published"}, {"starts": "2022-02-01", "kind": "energy", "group": "residential", "over_kwh": null, "up_to_kwh": "400", "day": "48.48", "night": "38.48", "source": "The distributor''s page, citing Decision 478-N", "certainty": "published"}, {"starts": "2022-02-01", "kind": "energy", "group": "residential", "over_kwh": null, "up_to_kwh": null, "day": "53.48", "night": "43.48", "source": "Press reports", "certainty": "reported"}]');
INSERT INTO "price_sheets" VALUES('c16002bef4e5fa76','[{"starts": "2022-02-01", "kind": "energy", "group": "vulnerable", "over_kwh": null, "up_to_kwh": null, "day": "29.99", "night": "19.99", "source": "The distributor''s page, citing Decision 478-N", "certainty": "published"}]');
CREATE TABLE quantities (
	id INTEGER NOT NULL, 
	account_id INTEGER NOT NULL, 
	month INTEGER NOT NULL, 
	day BIGINT NOT NULL, 
	night BIGINT, 
	export_day BIGINT, 
	export_night BIGINT, 
	entered_at DATETIME NOT NULL, 
	entered_by TEXT NOT NULL, 
	CONSTRAINT pk_quantities PRIMARY KEY (id), 
	CONSTRAINT fk_quantities_account_id FOREIGN KEY(account_id) REFERENCES accounts (id)
);
INSERT INTO "quantities" VALUES(1,13,202603,190000,95000,NULL,NULL,'2026-04-05 06:00:00.169421','api:key-f6d4dc28');
CREATE TABLE reading_photos (
	reading_id INTEGER NOT NULL, 
	photo_id INTEGER NOT NULL, 
	CONSTRAINT pk_reading_photos PRIMARY KEY (reading_id, photo_id), 
	CONSTRAINT fk_reading_photos_photo_id FOREIGN KEY(photo_id) REFERENCES photos (id), 
	CONSTRAINT fk_reading_photos_reading_id FOREIGN KEY(reading_id) REFERENCES readings (id)
);
INSERT INTO "reading_photos" VALUES(97,2);
CREATE TABLE reading_reviews (
	reading_id INTEGER NOT NULL, 
	accepted BOOLEAN NOT NULL, 
	reason TEXT NOT NULL, 
	decided_at DATETIME NOT NULL, 
	decided_by TEXT NOT NULL, 
	CONSTRAINT pk_reading_reviews PRIMARY KEY (reading_id), 
	CONSTRAINT fk_reading_reviews_reading_id FOREIGN KEY(reading_id) REFERENCES readings (id)
);
INSERT INTO "reading_reviews" VALUES(94,0,'A digit too many','2026-07-06 06:00:00.102373','api:key-f6d4dc28');
INSERT INTO "reading_reviews" VALUES(95,1,'','2026-07-06 06:00:00.146085','api:key-f6d4dc28');
CREATE TABLE readings (
	id INTEGER NOT NULL, 
	account_id INTEGER NOT NULL, 
	meter_id INTEGER NOT NULL, 
	taken_on DATE NOT NULL, 
	day BIGINT NOT NULL, 
	night BIGINT, 
	export_day BIGINT, 
	export_night BIGINT, 
	source TEXT NOT NULL, 
	held_cause TEXT, 
	entered_at DATETIME NOT NULL, 
	entered_by TEXT NOT NULL, 
	CONSTRAINT pk_readings PRIMARY KEY (id), 
	CONSTRAINT fk_readings_account_id FOREIGN KEY(account_id) REFERENCES accounts (id), 
	CONSTRAINT fk_readings_meter_id FOREIGN KEY(meter_id) REFERENCES meters (id)
);
INSERT INTO "readings" VALUES(1,9,9,'2026-01-01',0,0,NULL,NULL,'distributor',NULL,'2026-01-01 06:00:00.232601','api:key-f6d4dc28');
INSERT INTO "readings" VALUES(2,1,1,'2026-01-01',1001000,1001000,NULL,NULL,'distributor',NULL,'2026-01-01 06:00:00.843564','api:key-f6d4dc28');
INSERT INTO "readings" VALUES(3,2,2,'2026-01-01',1001000,1001000,NULL,NULL,'distributor',NULL,'2026-01-01 06:00:00.843564','api:key-f6d4dc28');
INSERT INTO "readings" VALUES(4,3,3,'2026-01-01',1001000,NULL,NULL,NULL,'distributor',NULL,'2026-01-01 06:00:00.843564','api:key-f6d4dc28');
INSERT INTO "readings" VALUES(5,4,4,'2026-01-01',1001000,1001000,1001000,1000000,'distributor',NULL,'2026-01-01 06:00:00.843564','api:key-f6d4dc28');
INSERT INTO "readings" VALUES(6,5,5,'2026-01-01',1001000,1001000,1001000,1000000,'distributor',NULL,'2026-01-01 06:00:00.843564','api:key-f6d4dc28');
INSERT INTO "readings" VALUES(7,6,6,'2026-01-01',1001000,1001000,NULL,NULL,'distributor',NULL,'2026-01-01 06:00:00.843564','api:key-f6d4dc28');
INSERT INTO "readings" VALUES(8,7,7,'2026-01-01',1001000,1001000,NULL,NULL,'distributor',NULL,'2026-01-01 06:00:00.843564','api:key-f6d4dc28');
INSERT INTO "readings" VALUES(9,8,8,'2026-01-01',1001000,1001000,NULL,NULL,'distributor',NULL,'2026-01-01 06:00:00.843564','api:key-f6d4dc28');
INSERT INTO "readings" VALUES(10,10,10,'2026-01-01',1001000,1001000,NULL,NULL,'distributor',NULL,'2026-01-01 06:00:00.843564','api:key-f6d4dc28');
INSERT INTO "readings" VALUES(11,11,11,'2026-01-01',1001000,1001000,NULL,NULL,'distributor',NULL,'2026-01-01 06:00:00.843564','api:key-f6d4dc28');
INSERT INTO "readings" VALUES(12,12,12,'2026-01-01',1001000,1001000,NULL,NULL,'distributor',NULL,'2026-01-01 06:00:00.843564','api:key-f6d4dc28');
INSERT INTO "readings" VALUES(13,13,13,'2026-01-01',1001000,1001000,NULL,NULL,'distributor',NULL,'2026-01-01 06:00:00.843564','api:key-f6d4dc28');
INSERT INTO "readings" VALUES(14,14,14,'2026-01-01',1001000,1001000,NULL,NULL,'distributor',NULL,'2026-01-01 06:00:00.843564','api:key-f6d4dc28');
INSERT INTO "readings" VALUES(15,1,1,'2026-02-01',1144000,1074000,NULL,NULL,'distributor',NULL,'2026-02-02 06:00:00.008275','api:key-f6d4dc28');
INSERT INTO "readings" VALUES(16,2,2,'2026-02-01',1184000,1064000,NULL,NULL,'distributor',NULL,'2026-02-02 06:00:00.008275','api:key-f6d4dc28');
INSERT INTO "readings" VALUES(17,3,3,'2026-02-01',1044000,NULL,NULL,NULL,'distributor',NULL,'2026-02-02 06:00:00.008275','api:key-f6d4dc28');
INSERT INTO "readings" VALUES(18,4,4,'2026-02-01',1104000,1054000,1324000,1000000,'distributor',NULL,'2026-02-02 06:00:00.008275','api:key-f6d4dc28');
INSERT INTO "readings" VALUES(19,5,5,'2026-02-01',1124000,1084000,1264000,1000000,'distributor',NULL,'2026-02-02 06:00:00.008275','api:key-f6d4dc28');
INSERT INTO "readings" VALUES(20,6,6,'2026-02-01',1314000,1024000,NULL,NULL,'distributor',NULL,'2026-02-02 06:00:00.008275','api:key-f6d4dc28');
INSERT INTO "readings" VALUES(21,7,7,'2026-02-01',1039000,1274000,NULL,NULL,'distributor',NULL,'2026-02-02 06:00:00.008275','api:key-f6d4dc28');
INSERT INTO "readings" VALUES(22,8,8,'2026-02-01',1094000,1034000,NULL,NULL,'distributor',NULL,'2026-02-02 06:00:00.008275','api:key-f6d4dc28');
INSERT INTO "readings" VALUES(23,10,10,'2026-02-01',1154000,1044000,NULL,NULL,'distributor',NULL,'2026-02-02 06:00:00.008275','api:key-f6d4dc28');
INSERT INTO "readings" VALUES(24,11,11,'2026-02-01',1064000,1029000,NULL,NULL,'distributor',NULL,'2026-02-02 06:00:00.008275','api:key-f6d4dc28');
INSERT INTO "readings" VALUES(25,12,12,'2026-02-01',1114000,1049000,NULL,NULL,'distributor',NULL,'2026-02-02 06:00:00.008275','api:key-f6d4dc28');
INSERT INTO "readings" VALUES(26,13,13,'2026-02-01',1204000,1094000,NULL,NULL,'distributor',NULL,'2026-02-02 06:00:00.008275','api:key-f6d4dc28');
INSERT INTO "readings" VALUES(27,14,14,'2026-02-01',1074000,1034000,NULL,NULL,'distributor',NULL,'2026-02-02 06:00:00.008275','api:key-f6d4dc28');
INSERT INTO "readings" VALUES(28,1,1,'2026-03-01',1289000,1149000,NULL,NULL,'distributor',NULL,'2026-03-02 06:00:00.003604','api:key-f6d4dc28');
INSERT INTO "readings" VALUES(29,2,2,'2026-03-01',1369000,1129000,NULL,NULL,'distributor',NULL,'2026-03-02 06:00:00.003604','api:key-f6d4dc28');
INSERT INTO "readings" VALUES(30,3,3,'2026-03-01',1089000,NULL,NULL,NULL,'distributor',NULL,'2026-03-02 06:00:00.003604','api:key-f6d4dc28');
INSERT INTO "readings" VALUES(31,4,4,'2026-03-01',1209000,1109000,1649000,1000000,'distributor',NULL,'2026-03-02 06:00:00.003604','api:key-f6d4dc28');
INSERT INTO "readings" VALUES(32,5,5,'2026-03-01',1249000,1169000,1529000,1000000,'distributor',NULL,'2026-03-02 06:00:00.003604','api:key-f6d4dc28');
INSERT INTO "readings" VALUES(33,6,6,'2026-03-01',1629000,1049000,NULL,NULL,'distributor',NULL,'2026-03-02 06:00:00.003604','api:key-f6d4dc28');
INSERT INTO "readings" VALUES(34,7,7,'2026-03-01',1079000,1549000,NULL,NULL,'distributor',NULL,'2026-03-02 06:00:00.003604','api:key-f6d4dc28');
INSERT INTO "readings" VALUES(35,8,8,'2026-03-01',1189000,1069000,NULL,NULL,'distributor',NULL,'2026-03-02 06:00:00.003604','api:key-f6d4dc28');
INSERT INTO "readings" VALUES(36,10,10,'2026-03-01',1309000,1089000,NULL,NULL,'distributor',NULL,'2026-03-02 06:00:00.003604','api:key-f6d4dc28');
INSERT INTO "readings" VALUES(37,12,12,'2026-03-01',1229000,1099000,NULL,NULL,'distributor',NULL,'2026-03-02 06:00:00.003604','api:key-f6d4dc28');
INSERT INTO "readings" VALUES(38,13,13,'2026-03-01',1409000,1189000,NULL,NULL,'distributor',NULL,'2026-03-02 06:00:00.003604','api:key-f6d4dc28');
INSERT INTO "readings" VALUES(39,14,14,'2026-03-01',1149000,1069000,NULL,NULL,'distributor',NULL,'2026-03-02 06:00:00.003604','api:key-f6d4dc28');
INSERT INTO "readings" VALUES(40,2,2,'2026-03-01',1300000,1129000,NULL,NULL,'staff',NULL,'2026-03-05 06:00:00.574788','api:key-f6d4dc28');
INSERT INTO "readings" VALUES(41,1,1,'2026-04-01',1436000,1226000,NULL,NULL,'distributor',NULL,'2026-04-02 06:00:00.007297','api:key-f6d4dc28');
INSERT INTO "readings" VALUES(42,3,3,'2026-04-01',1136000,NULL,NULL,NULL,'distributor',NULL,'2026-04-02 06:00:00.007297','api:key-f6d4dc28');
INSERT INTO "readings" VALUES(43,4,4,'2026-04-01',1316000,1166000,1976000,1000000,'distributor',NULL,'2026-04-02 06:00:00.007297','api:key-f6d4dc28');
INSERT INTO "readings" VALUES(44,5,5,'2026-04-01',1376000,1256000,1796000,1000000,'distributor',NULL,'2026-04-02 06:00:00.007297','api:key-f6d4dc28');
INSERT INTO "readings" VALUES(45,6,6,'2026-04-01',1946000,1076000,NULL,NULL,'distributor',NULL,'2026-04-02 06:00:00.007297','api:key-f6d4dc28');
INSERT INTO "readings" VALUES(46,7,7,'2026-04-01',1121000,1826000,NULL,NULL,'distributor',NULL,'2026-04-02 06:00:00.007297','api:key-f6d4dc28');
INSERT INTO "readings" VALUES(47,8,8,'2026-04-01',1286000,1106000,NULL,NULL,'distributor',NULL,'2026-04-02 06:00:00.007297','api:key-f6d4dc28');
INSERT INTO "readings" VALUES(48,10,10,'2026-04-01',1466000,1136000,NULL,NULL,'distributor',NULL,'2026-04-02 06:00:00.007297','api:key-f6d4dc28');
INSERT INTO "readings" VALUES(49,12,12,'2026-04-01',1346000,1151000,NULL,NULL,'distributor',NULL,'2026-04-02 06:00:00.007297','api:key-f6d4dc28');
INSERT INTO "readings" VALUES(50,13,13,'2026-04-01',1616000,1286000,NULL,NULL,'distributor',NULL,'2026-04-02 06:00:00.007297','api:key-f6d4dc28');
INSERT INTO "readings" VALUES(51,14,14,'2026-04-01',1226000,1106000,NULL,NULL,'distributor',NULL,'2026-04-02 06:00:00.007297','api:key-f6d4dc28');
INSERT INTO "readings" VALUES(52,2,2,'2026-04-01',1556000,1196000,NULL,NULL,'distributor',NULL,'2026-04-02 06:00:00.007297','api:key-f6d4dc28');
INSERT INTO "readings" VALUES(53,11,11,'2026-04-01',1196000,1091000,NULL,NULL,'distributor',NULL,'2026-04-02 06:00:00.007297','api:key-f6d4dc28');
INSERT INTO "readings" VALUES(54,6,6,'2026-04-01',1901000,1076000,NULL,NULL,'staff',NULL,'2026-04-05 06:00:00.240732','api:key-f6d4dc28');
INSERT INTO "readings" VALUES(55,1,1,'2026-05-01',1585000,1305000,NULL,NULL,'distributor',NULL,'2026-05-02 06:00:00.004372','api:key-f6d4dc28');
INSERT INTO "readings" VALUES(56,2,2,'2026-05-01',1745000,1265000,NULL,NULL,'distributor',NULL,'2026-05-02 06:00:00.004372','api:key-f6d4dc28');
INSERT INTO "readings" VALUES(57,3,3,'2026-05-01',1185000,NULL,NULL,NULL,'distributor',NULL,'2026-05-02 06:00:00.004372','api:key-f6d4dc28');
INSERT INTO "readings" VALUES(58,4,4,'2026-05-01',1425000,1225000,2305000,1000000,'distributor',NULL,'2026-05-02 06:00:00.004372','api:key-f6d4dc28');
INSERT INTO "readings" VALUES(59,5,5,'2026-05-01',1505000,1345000,2065000,1000000,'distributor',NULL,'2026-05-02 06:00:00.004372','api:key-f6d4dc28');
INSERT INTO "readings" VALUES(60,7,7,'2026-05-01',1165000,2105000,NULL,NULL,'distributor',NULL,'2026-05-02 06:00:00.004372','api:key-f6d4dc28');
INSERT INTO "readings" VALUES(61,8,8,'2026-05-01',1385000,1145000,NULL,NULL,'distributor',NULL,'2026-05-02 06:00:00.004372','api:key-f6d4dc28');
INSERT INTO "readings" VALUES(62,10,10,'2026-05-01',1625000,1185000,NULL,NULL,'distributor',NULL,'2026-05-02 06:00:00.004372','api:key-f6d4dc28');
INSERT INTO "readings" VALUES(63,11,11,'2026-05-01',1265000,1125000,NULL,NULL,'distributor',NULL,'2026-05-02 06:00:00.004372','api:key-f6d4dc28');
INSERT INTO "readings" VALUES(64,12,12,'2026-05-01',1465000,1205000,NULL,NULL,'distributor',NULL,'2026-05-02 06:00:00.004372','api:key-f6d4dc28');
INSERT INTO "readings" VALUES(65,13,13,'2026-05-01',1825000,1385000,NULL,NULL,'distributor',NULL,'2026-05-02 06:00:00.004372','api:key-f6d4dc28');
INSERT INTO "readings" VALUES(66,14,14,'2026-05-01',1305000,1145000,NULL,NULL,'distributor',NULL,'2026-05-02 06:00:00.004372','api:key-f6d4dc28');
INSERT INTO "readings" VALUES(67,6,6,'2026-05-01',2265000,1105000,NULL,NULL,'distributor',NULL,'2026-05-02 06:00:00.004372','api:key-f6d4dc28');
INSERT INTO "readings" VALUES(68,4,4,'2026-05-01',1425000,1225000,2335000,1000000,'staff',NULL,'2026-05-06 06:00:00.517968','api:key-f6d4dc28');
INSERT INTO "readings" VALUES(69,1,1,'2026-06-01',1736000,1386000,NULL,NULL,'distributor',NULL,'2026-06-02 06:00:00.007582','api:key-f6d4dc28');
INSERT INTO "readings" VALUES(70,2,2,'2026-06-01',1936000,1336000,NULL,NULL,'distributor',NULL,'2026-06-02 06:00:00.007582','api:key-f6d4dc28');
INSERT INTO "readings" VALUES(71,3,3,'2026-06-01',1236000,NULL,NULL,NULL,'distributor',NULL,'2026-06-02 06:00:00.007582','api:key-f6d4dc28');
INSERT INTO "readings" VALUES(72,4,4,'2026-06-01',1536000,1286000,2636000,1000000,'distributor',NULL,'2026-06-02 06:00:00.007582','api:key-f6d4dc28');
INSERT INTO "readings" VALUES(73,5,5,'2026-06-01',1636000,1436000,2336000,1000000,'distributor',NULL,'2026-06-02 06:00:00.007582','api:key-f6d4dc28');
INSERT INTO "readings" VALUES(74,6,6,'2026-06-01',2586000,1136000,NULL,NULL,'distributor',NULL,'2026-06-02 06:00:00.007582','api:key-f6d4dc28');
INSERT INTO "readings" VALUES(75,7,7,'2026-06-01',1211000,2386000,NULL,NULL,'distributor',NULL,'2026-06-02 06:00:00.007582','api:key-f6d4dc28');
INSERT INTO "readings" VALUES(76,8,8,'2026-06-01',1486000,1186000,NULL,NULL,'distributor',NULL,'2026-06-02 06:00:00.007582','api:key-f6d4dc28');
INSERT INTO "readings" VALUES(77,10,10,'2026-06-01',1786000,1236000,NULL,NULL,'distributor',NULL,'2026-06-02 06:00:00.007582','api:key-f6d4dc28');
INSERT INTO "readings" VALUES(78,11,11,'2026-06-01',1336000,1161000,NULL,NULL,'distributor',NULL,'2026-06-02 06:00:00.007582','api:key-f6d4dc28');
INSERT INTO "readings" VALUES(79,12,12,'2026-06-01',1586000,1261000,NULL,NULL,'distributor',NULL,'2026-06-02 06:00:00.007582','api:key-f6d4dc28');
INSERT INTO "readings" VALUES(80,13,13,'2026-06-01',2036000,1486000,NULL,NULL,'distributor',NULL,'2026-06-02 06:00:00.007582','api:key-f6d4dc28');
INSERT INTO "readings" VALUES(81,14,14,'2026-06-01',1386000,1186000,NULL,NULL,'distributor',NULL,'2026-06-02 06:00:00.007582','api:key-f6d4dc28');
INSERT INTO "readings" VALUES(82,1,1,'2026-07-01',1889000,1469000,NULL,NULL,'distributor',NULL,'2026-07-02 06:00:00.005049','api:key-f6d4dc28');
INSERT INTO "readings" VALUES(83,2,2,'2026-07-01',2129000,1409000,NULL,NULL,'distributor',NULL,'2026-07-02 06:00:00.005049','api:key-f6d4dc28');
INSERT INTO "readings" VALUES(84,3,3,'2026-07-01',1289000,NULL,NULL,NULL,'distributor',NULL,'2026-07-02 06:00:00.005049','api:key-f6d4dc28');
INSERT INTO "readings" VALUES(85,4,4,'2026-07-01',1649000,1349000,2969000,1000000,'distributor',NULL,'2026-07-02 06:00:00.005049','api:key-f6d4dc28');
INSERT INTO "readings" VALUES(86,5,5,'2026-07-01',1769000,1529000,2609000,1000000,'distributor',NULL,'2026-07-02 06:00:00.005049','api:key-f6d4dc28');
INSERT INTO "readings" VALUES(87,6,6,'2026-07-01',2909000,1169000,NULL,NULL,'distributor',NULL,'2026-07-02 06:00:00.005049','api:key-f6d4dc28');
INSERT INTO "readings" VALUES(88,7,7,'2026-07-01',1259000,2669000,NULL,NULL,'distributor',NULL,'2026-07-02 06:00:00.005049','api:key-f6d4dc28');
INSERT INTO "readings" VALUES(89,10,10,'2026-07-01',1949000,1289000,NULL,NULL,'distributor',NULL,'2026-07-02 06:00:00.005049','api:key-f6d4dc28');
INSERT INTO "readings" VALUES(90,11,11,'2026-07-01',1409000,1199000,NULL,NULL,'distributor',NULL,'2026-07-02 06:00:00.005049','api:key-f6d4dc28');
INSERT INTO "readings" VALUES(91,12,12,'2026-07-01',1709000,1319000,NULL,NULL,'distributor',NULL,'2026-07-02 06:00:00.005049','api:key-f6d4dc28');
INSERT INTO "readings" VALUES(92,13,13,'2026-07-01',2249000,1589000,NULL,NULL,'distributor',NULL,'2026-07-02 06:00:00.005049','api:key-f6d4dc28');
INSERT INTO "readings" VALUES(93,14,14,'2026-07-01',1469000,1229000,NULL,NULL,'distributor',NULL,'2026-07-02 06:00:00.005049','api:key-f6d4dc28');
INSERT INTO "readings" VALUES(94,14,14,'2026-07-06',91000000,1229000,NULL,NULL,'customer','high','2026-07-06 06:00:00.081726','api:key-f6d4dc28');
INSERT INTO "readings" VALUES(95,14,14,'2026-07-06',4000000,1229000,NULL,NULL,'customer','high','2026-07-06 06:00:00.128704','api:key-f6d4dc28');
INSERT INTO "readings" VALUES(96,8,8,'2026-07-06',900000,900000,NULL,NULL,'customer','lower','2026-07-06 06:00:00.167063','api:key-f6d4dc28');
INSERT INTO "readings" VALUES(97,1,1,'2026-07-06',1901000,1481000,NULL,NULL,'customer',NULL,'2026-07-06 06:00:00.841782','api:key-f6d4dc28');
INSERT INTO "readings" VALUES(98,12,12,'2026-07-06',1709000,1319000,NULL,NULL,'staff',NULL,'2026-07-06 06:00:00.854155','api:key-f6d4dc28');
INSERT INTO "readings" VALUES(99,12,15,'2026-07-06',0,0,NULL,NULL,'staff',NULL,'2026-07-06 06:00:00.854155','api:key-f6d4dc28');
CREATE TABLE recalculations (
	id INTEGER NOT NULL, 
	account_id INTEGER NOT NULL, 
	"key" TEXT NOT NULL, 
	discovered DATE NOT NULL, 
	day BIGINT NOT NULL, 
	night BIGINT NOT NULL, 
	export_day BIGINT NOT NULL, 
	export_night BIGINT NOT NULL, 
	unzoned BIGINT NOT NULL, 
	method TEXT NOT NULL, 
	steps JSON NOT NULL, 
	note TEXT NOT NULL, 
	posted_at DATETIME NOT NULL, 
	posted_by TEXT NOT NULL, 
	CONSTRAINT pk_recalculations PRIMARY KEY (id), 
	CONSTRAINT fk_recalculations_account_id FOREIGN KEY(account_id) REFERENCES accounts (id), 
	CONSTRAINT uq_recalculations_account_id_key UNIQUE (account_id, "key")
);
INSERT INTO "recalculations" VALUES(1,3,'act 1','2026-03-05',40000,0,0,0,0,'94.2','[{"name":"chose_memory","provision":"94(2)","values":{}},{"name":"recalc_memory","provision":"94(2)","values":{"memory":"140","metered":"100"}},{"name":"recalc_add","provision":"94(2)","values":{"kwh":"40"}}]','','2026-03-05 06:00:00.699979','api:key-f6d4dc28');
CREATE TABLE rechecks (
	id INTEGER NOT NULL, 
	account_id INTEGER NOT NULL, 
	cause TEXT NOT NULL, 
	CONSTRAINT pk_rechecks PRIMARY KEY (id), 
	CONSTRAINT fk_rechecks_account_id FOREIGN KEY(account_id) REFERENCES accounts (id)
);
INSERT INTO "rechecks" VALUES(1,3,'tariff');
CREATE TABLE repayment_schedules (
	id INTEGER NOT NULL, 
	account_id INTEGER NOT NULL, 
	agreed_on DATE NOT NULL, 
	after_entry_id INTEGER NOT NULL, 
	instalments JSON NOT NULL, 
	ended_on DATE, 
	CONSTRAINT pk_repayment_schedules PRIMARY KEY (id), 
	CONSTRAINT fk_repayment_schedules_account_id FOREIGN KEY(account_id) REFERENCES accounts (id)
);
INSERT INTO "repayment_schedules" VALUES(1,3,'2026-07-06',122,'[{"day":"2026-08-01","amount":"50000"},{"day":"2026-09-01","amount":"50000"}]',NULL);
CREATE TABLE revisions (
	id INTEGER NOT NULL, 
	account_id INTEGER NOT NULL, 
	month INTEGER NOT NULL, 
	cause TEXT NOT NULL, 
	revised_at DATETIME NOT NULL, 
	revised_by TEXT NOT NULL, 
	tariff_group TEXT NOT NULL, 
	zones INTEGER NOT NULL, 
	ratio BIGINT NOT NULL, 
	losses BIGINT NOT NULL, 
	marginal BOOLEAN NOT NULL, 
	founder_id INTEGER, 
	basis TEXT NOT NULL, 
	used_day BIGINT NOT NULL, 
	used_night BIGINT NOT NULL, 
	exported_day BIGINT NOT NULL, 
	exported_night BIGINT NOT NULL, 
	billed_day BIGINT NOT NULL, 
	billed_night BIGINT NOT NULL, 
	surplus_day BIGINT NOT NULL, 
	surplus_night BIGINT NOT NULL, 
	settled BIGINT NOT NULL, 
	energy BIGINT NOT NULL, 
	distribution BIGINT NOT NULL, 
	closing_day BIGINT, 
	closing_night BIGINT, 
	closing_export_day BIGINT, 
	closing_export_night BIGINT, 
	price_sheet TEXT NOT NULL, 
	workings TEXT NOT NULL, 
	CONSTRAINT pk_revisions PRIMARY KEY (id), 
	CONSTRAINT fk_revisions_account_id FOREIGN KEY(account_id) REFERENCES accounts (id)
);
INSERT INTO "revisions" VALUES(1,2,202602,'case:100016','2026-03-05 06:00:00.574788','api:key-f6d4dc28','residential',2,1000,0,0,NULL,'read',116000,65000,0,0,116000,65000,0,0,0,776288,0,1300000,1129000,NULL,NULL,'a5dedb597479ef98','[[["",6,[0,1],[[1184000,1064000],"2026-02-01","distributor",16,null],[[1300000,1129000],"2026-03-01","staff",40,null]]],[],[]]');
INSERT INTO "revisions" VALUES(2,13,202603,'quantity','2026-04-05 06:00:00.169421','api:key-f6d4dc28','residential',2,1000,0,0,NULL,'read',190000,95000,0,0,190000,95000,0,0,0,1286680,0,NULL,NULL,NULL,NULL,'a5dedb597479ef98','[[],[],[]]');
INSERT INTO "revisions" VALUES(3,5,202603,'group','2026-04-05 06:00:00.240732','api:key-f6d4dc28','residential',2,1000,0,0,5,'read',127000,87000,267000,0,50109,87000,0,0,0,550283,0,1376000,1256000,1796000,1000000,'a5dedb597479ef98','[[["",6,[0,1,2,3],[[1249000,1169000,1529000,1000000],"2026-03-01","distributor",32,null],[[1376000,1256000,1796000,1000000],"2026-04-01","distributor",44,null]]],[{"name":"netting_own_import","provision":"88.9","values":{"kwh":"214","day":"127","night":"87"}},{"name":"netting_own_export","provision":"88.9","values":{"kwh":"267","day":"267","night":"0"}},{"name":"netting_share","provision":"88.15","values":{"kwh":"137.109","day":"50.109","night":"87"}}],[]]');
INSERT INTO "revisions" VALUES(4,6,202603,'reading:54','2026-04-05 06:00:00.240732','api:key-f6d4dc28','residential',2,1000,0,0,5,'read',272000,27000,0,0,107320,27000,0,0,0,597319,164680,1901000,1076000,NULL,NULL,'64643f6a56f026e8','[[["",6,[0,1],[[1629000,1049000],"2026-03-01","distributor",33,null],[[1901000,1076000],"2026-04-01","staff",54,null]]],[{"name":"netting_own_import","provision":"88.9","values":{"kwh":"299","day":"272","night":"27"}},{"name":"netting_share","provision":"88.15","values":{"kwh":"134.32","day":"107.32","night":"27"}},{"name":"netting_distributed","provision":"81.1","values":{"kwh":"164.68","day":"164.68","night":"0"}}],[164680,0]]');
INSERT INTO "revisions" VALUES(5,7,202603,'group','2026-04-05 06:00:00.240732','api:key-f6d4dc28','residential',2,1000,0,0,5,'read',42000,277000,0,0,16571,277000,0,0,0,1146232,25429,1121000,1826000,NULL,NULL,'64643f6a56f026e8','[[["",6,[0,1],[[1079000,1549000],"2026-03-01","distributor",34,null],[[1121000,1826000],"2026-04-01","distributor",46,null]]],[{"name":"netting_own_import","provision":"88.9","values":{"kwh":"319","day":"42","night":"277"}},{"name":"netting_share","provision":"88.15","values":{"kwh":"293.571","day":"16.571","night":"277"}},{"name":"netting_distributed","provision":"81.1","values":{"kwh":"25.429","day":"25.429","night":"0"}}],[25429,0]]');
INSERT INTO "revisions" VALUES(6,4,202604,'reading:68','2026-05-06 06:00:00.517968','api:key-f6d4dc28','residential',2,1000,0,0,4,'read',109000,59000,359000,0,0,0,0,0,726000,0,0,1425000,1225000,2335000,1000000,'a5dedb597479ef98','[[["",6,[0,1,2,3],[[1316000,1166000,1976000,1000000],"2026-04-01","distributor",43,null],[[1425000,1225000,2335000,1000000],"2026-05-01","staff",68,null]]],[{"name":"netting_carried","provision":"88.18","values":{"kwh":"535","day":"535","night":"0"}},{"name":"netting_flow","provision":"88.17","values":{"zone":"day","exported":"359","imported":"109","flow":"250"}},{"name":"netting_flow","provision":"88.17","values":{"zone":"night","exported":"0","imported":"59","flow":"-59"}},{"name":"netting_covered","provision":"88.18","values":{}},{"name":"netting_settled","provision":"88.24","values":{"kwh":"726","day":"726","night":"0"}}],[]]');
CREATE TABLE sign_in_attempts (
	id INTEGER NOT NULL, 
	login_digest TEXT NOT NULL, 
	address TEXT NOT NULL, 
	at DATETIME NOT NULL, 
	CONSTRAINT pk_sign_in_attempts PRIMARY KEY (id)
);
INSERT INTO "sign_in_attempts" VALUES(1,'69521ec77fa92d7ae1d00ba76749dd5af23307db104b2a273daa778ff1b2a553','127.0.0.1','2026-07-06 07:00:00.406849');
CREATE TABLE staff (
	id INTEGER NOT NULL, 
	name TEXT NOT NULL, 
	login TEXT NOT NULL, 
	role TEXT NOT NULL, 
	active BOOLEAN NOT NULL, 
	password_hash TEXT NOT NULL, 
	created_at DATETIME NOT NULL, 
	CONSTRAINT pk_staff PRIMARY KEY (id), 
	CONSTRAINT uq_staff_login UNIQUE (login)
);
INSERT INTO "staff" VALUES(1,'Անի','անի','agent',1,'$argon2id$v=19$m=65536,t=3,p=4$pdhNnBfkDcFyK3ZuUFaQeg$sPP+Y5uhBBJFwy+mluIUvja5W/lWWMjFBomSnY4KK5Y','2026-01-01 06:00:00.411919');
INSERT INTO "staff" VALUES(2,'Lilit','lilit','supervisor',1,'$argon2id$v=19$m=65536,t=3,p=4$ypHLMHwfdYOiopd/R6j0pA$de2d3HtgmAGbpGa0gD2PZ1m70xBOfKNM6VsFwbpAgMY','2026-01-01 06:00:00.604183');
INSERT INTO "staff" VALUES(3,'Aram','aram','admin',1,'$argon2id$v=19$m=65536,t=3,p=4$+K3s5lgvQ6h3NobxTDVcrg$hQjfXzlZbi83cl9eKLo9Kk1IAruQhJG6KzV5GTiVve4','2026-01-01 06:00:00.771628');
CREATE TABLE staff_alerts (
	id INTEGER NOT NULL, 
	"key" TEXT NOT NULL, 
	at DATETIME NOT NULL, 
	wording JSON NOT NULL, 
	staff_id INTEGER, 
	role TEXT NOT NULL, 
	account_id INTEGER, 
	case_id INTEGER, 
	dismissed_at DATETIME, 
	dismissed_by TEXT, 
	CONSTRAINT pk_staff_alerts PRIMARY KEY (id), 
	CONSTRAINT fk_staff_alerts_account_id FOREIGN KEY(account_id) REFERENCES accounts (id), 
	CONSTRAINT fk_staff_alerts_case_id FOREIGN KEY(case_id) REFERENCES cases (id), 
	CONSTRAINT fk_staff_alerts_staff_id FOREIGN KEY(staff_id) REFERENCES staff (id), 
	CONSTRAINT uq_staff_alerts_key UNIQUE ("key")
);
INSERT INTO "staff_alerts" VALUES(1,'case-message:6','2026-03-05 06:00:00.545887','{"hy":"Դիմում-բողոք № 100016. սպառողը նոր հաղորդագրություն է գրել։","en":"Claim 100016: the customer has written."}',1,'agent',2,1,'2026-03-05 06:00:00.574788','api:key-f6d4dc28');
INSERT INTO "staff_alerts" VALUES(2,'case-supervisor:100032','2026-03-05 06:00:00.660149','{"hy":"Դիմում-բողոք № 100032. սպառողը խնդրում է ղեկավարի միջամտությունը։","en":"Claim 100032: the customer asks for a supervisor."}',NULL,'supervisor',1,3,'2026-03-05 06:00:00.671780','api:key-f6d4dc28');
INSERT INTO "staff_alerts" VALUES(3,'case-escalated:18','2026-03-05 06:00:00.852089','{"hy":"Առարկություն № 100040. փոխանցվել է ղեկավարին։ Պատճառը՝ A large sum","en":"Objection 100040 was passed to supervisors: A large sum"}',NULL,'supervisor',3,4,'2026-04-05 06:00:00.134096','api:key-f6d4dc28');
INSERT INTO "staff_alerts" VALUES(4,'case-deadline:100040:overdue:2026-03-17','2026-03-25 06:00:00.041300','{"hy":"Առարկություն № 100040. ժամկետը լրացել է մարտի 17-ին, իսկ գործը դեռ բաց է։","en":"Objection 100040 missed its deadline of 17 March and is still open."}',NULL,'supervisor',3,4,'2026-04-05 06:00:00.134096','api:key-f6d4dc28');
INSERT INTO "staff_alerts" VALUES(5,'payouts-late:2026-07-01','2026-07-06 07:00:00.184990','{"hy":"2026 թ. հուլիսի 6-ի դրությամբ ԻԷԱ-ների 1 հատուցում նշված չէ որպես վճարված, իսկ ժամկետը լրացել է 2026 թ. հուլիսի 1-ին (կետ 88.25)։","en":"As of 6 July 2026, 1 payout to an APP is past its day, 1 July 2026, and not marked as paid (§88.25)."}',NULL,'supervisor',NULL,NULL,NULL,NULL);
CREATE TABLE staff_sessions (
	digest TEXT NOT NULL, 
	staff_id INTEGER NOT NULL, 
	expires_at DATETIME NOT NULL, 
	CONSTRAINT pk_staff_sessions PRIMARY KEY (digest), 
	CONSTRAINT fk_staff_sessions_staff_id FOREIGN KEY(staff_id) REFERENCES staff (id)
);
INSERT INTO "staff_sessions" VALUES('99028cdf9fab4534feea723943b176b7f2401cb2a9fe2e7aa0783369f451c193',3,'2026-07-06 19:00:00.782707');
CREATE TABLE tampering_penalties (
	id INTEGER NOT NULL, 
	account_id INTEGER NOT NULL, 
	recalculation_id INTEGER NOT NULL, 
	caused_by TEXT NOT NULL, 
	status TEXT NOT NULL, 
	amount BIGINT NOT NULL, 
	note TEXT NOT NULL, 
	proposed_at DATETIME NOT NULL, 
	CONSTRAINT pk_tampering_penalties PRIMARY KEY (id), 
	CONSTRAINT fk_tampering_penalties_account_id FOREIGN KEY(account_id) REFERENCES accounts (id), 
	CONSTRAINT fk_tampering_penalties_recalculation_id FOREIGN KEY(recalculation_id) REFERENCES recalculations (id)
);
INSERT INTO "tampering_penalties" VALUES(1,3,1,'customer','agreed',1069600,'The seal was cut.','2026-03-05 06:00:00.737521');
CREATE TABLE tariffs (
	id INTEGER NOT NULL, 
	edition INTEGER NOT NULL, 
	starts DATE NOT NULL, 
	kind TEXT NOT NULL, 
	tariff_group TEXT, 
	up_to_kwh BIGINT, 
	day BIGINT NOT NULL, 
	night BIGINT, 
	source TEXT, 
	entered_at DATETIME NOT NULL, 
	entered_by TEXT NOT NULL, 
	CONSTRAINT pk_tariffs PRIMARY KEY (id)
);
INSERT INTO "tariffs" VALUES(1,1,'2026-01-01','distribution',NULL,NULL,10000,NULL,'Sample value','2026-01-01 06:00:00.179973','api:key-f6d4dc28');
INSERT INTO "tariffs" VALUES(2,1,'2025-05-01','surplus',NULL,NULL,11500,NULL,'Sample value','2026-01-01 06:00:00.179973','api:key-f6d4dc28');
INSERT INTO "tariffs" VALUES(3,2,'2026-06-01','energy','lv',NULL,50000,40000,NULL,'2026-07-06 07:00:00.196188','system:luys');
CREATE TABLE upload_parts (
	token TEXT NOT NULL, 
	position INTEGER NOT NULL, 
	content BLOB NOT NULL, 
	uploaded_at DATETIME NOT NULL, 
	uploaded_by TEXT NOT NULL, 
	CONSTRAINT pk_upload_parts PRIMARY KEY (token, position)
);
INSERT INTO "upload_parts" VALUES('58ba216862dc64b720766efa92c9edea',0,X'646174652C776F726B696E670A323032362D30392D32322C6E6F0A','2026-07-06 07:00:00.404492','operator:command-line');
CREATE INDEX ix_account_words_account_id ON account_words (account_id);
CREATE INDEX ix_accounts_phone ON accounts (phone);
CREATE INDEX ix_allowance_uses_expires_at ON allowance_uses (expires_at);
CREATE INDEX ix_allowance_uses_key_expires_at ON allowance_uses ("key", expires_at);
CREATE INDEX ix_api_requests_at ON api_requests (at);
CREATE INDEX ix_sign_in_attempts_address ON sign_in_attempts (address);
CREATE INDEX ix_sign_in_attempts_at ON sign_in_attempts (at);
CREATE INDEX ix_sign_in_attempts_login_digest ON sign_in_attempts (login_digest);
CREATE INDEX ix_adjustments_kind_posted_at ON adjustments (kind, posted_at);
CREATE INDEX ix_audit_events_account_id ON audit_events (account_id);
CREATE INDEX ix_bank_accounts_account_id ON bank_accounts (account_id);
CREATE INDEX ix_bills_issued_id ON bills (issued, id);
CREATE INDEX ix_cases_account_id ON cases (account_id);
CREATE INDEX ix_cases_assignee_id_status_deadline_id ON cases (assignee_id, status, deadline, id);
CREATE INDEX ix_cases_closed_on ON cases (closed_on);
CREATE INDEX ix_cases_deadline_id ON cases (deadline, id);
CREATE INDEX ix_cases_status_deadline_id ON cases (status, deadline, id);
CREATE INDEX ix_codes_account_id ON codes (account_id);
CREATE INDEX ix_codes_expires_at ON codes (expires_at);
CREATE INDEX ix_document_links_expires_at ON document_links (expires_at);
CREATE INDEX ix_inbox_address_at ON inbox (address, at);
CREATE INDEX ix_inbox_of_card ON inbox (account_id, at) WHERE account_id IS NOT NULL;
CREATE INDEX ix_inbox_parked ON inbox (id) WHERE state = 'parked';
CREATE INDEX ix_inbox_waiting ON inbox (due) WHERE state = 'waiting';
CREATE INDEX ix_inbox_waiting_from ON inbox (address, id) WHERE state = 'waiting';
CREATE INDEX ix_ledger_account_id_month ON ledger (account_id, month);
CREATE UNIQUE INDEX uq_ledger_reference ON ledger (reference) WHERE reference IS NOT NULL;
CREATE INDEX ix_memberships_founder_id ON memberships (founder_id);
CREATE INDEX ix_outbox_of_card ON outbox (account_id, at) WHERE account_id IS NOT NULL;
CREATE INDEX ix_outbox_of_no_card ON outbox (address, at) WHERE account_id IS NULL;
CREATE INDEX ix_outbox_waiting ON outbox (channel, lane, due, id) WHERE state = 'waiting';
CREATE INDEX ix_outbox_waiting_for ON outbox (address, lane, id) WHERE state = 'waiting';
CREATE INDEX ix_payment_guarantees_account_id ON payment_guarantees (account_id);
CREATE INDEX ix_payouts_paid_on_id ON payouts (paid_on, id);
CREATE INDEX ix_quantities_account_id_month ON quantities (account_id, month);
CREATE INDEX ix_rechecks_account_id ON rechecks (account_id);
CREATE INDEX ix_repayment_schedules_account_id ON repayment_schedules (account_id);
CREATE INDEX ix_revisions_account_id_month ON revisions (account_id, month);
CREATE INDEX ix_staff_sessions_expires_at ON staff_sessions (expires_at);
CREATE INDEX ix_staff_sessions_staff_id ON staff_sessions (staff_id);
CREATE INDEX ix_applications_offer_case_id ON applications (offer, case_id);
CREATE UNIQUE INDEX uq_bill_lines_adjustment_id ON bill_lines (adjustment_id) WHERE adjustment_id IS NOT NULL;
CREATE INDEX ix_case_events_case_id ON case_events (case_id);
CREATE INDEX ix_links_account_id ON links (account_id);
CREATE INDEX ix_readings_account_id_taken_on ON readings (account_id, taken_on);
CREATE INDEX ix_staff_alerts_case_id ON staff_alerts (case_id);
CREATE INDEX ix_staff_alerts_standing ON staff_alerts (id) WHERE dismissed_at IS NULL;
CREATE INDEX ix_tampering_penalties_account_id ON tampering_penalties (account_id);
CREATE INDEX ix_application_points_card ON application_points (card);
CREATE INDEX ix_reading_photos_photo_id ON reading_photos (photo_id);
CREATE TRIGGER options_no_update BEFORE update ON options BEGIN SELECT RAISE(ABORT, 'options is append-only'); END;
CREATE TRIGGER options_no_delete BEFORE delete ON options BEGIN SELECT RAISE(ABORT, 'options is append-only'); END;
CREATE TRIGGER price_sheets_no_update BEFORE update ON price_sheets BEGIN SELECT RAISE(ABORT, 'price_sheets is append-only'); END;
CREATE TRIGGER price_sheets_no_delete BEFORE delete ON price_sheets BEGIN SELECT RAISE(ABORT, 'price_sheets is append-only'); END;
CREATE TRIGGER tariffs_no_update BEFORE update ON tariffs BEGIN SELECT RAISE(ABORT, 'tariffs is append-only'); END;
CREATE TRIGGER tariffs_no_delete BEFORE delete ON tariffs BEGIN SELECT RAISE(ABORT, 'tariffs is append-only'); END;
CREATE TRIGGER adjustments_no_update BEFORE update ON adjustments BEGIN SELECT RAISE(ABORT, 'adjustments is append-only'); END;
CREATE TRIGGER adjustments_no_delete BEFORE delete ON adjustments BEGIN SELECT RAISE(ABORT, 'adjustments is append-only'); END;
CREATE TRIGGER audit_events_no_update BEFORE update ON audit_events BEGIN SELECT RAISE(ABORT, 'audit_events is append-only'); END;
CREATE TRIGGER audit_events_no_delete BEFORE delete ON audit_events BEGIN SELECT RAISE(ABORT, 'audit_events is append-only'); END;
CREATE TRIGGER bank_accounts_no_update BEFORE update ON bank_accounts BEGIN SELECT RAISE(ABORT, 'bank_accounts is append-only'); END;
CREATE TRIGGER bank_accounts_no_delete BEFORE delete ON bank_accounts BEGIN SELECT RAISE(ABORT, 'bank_accounts is append-only'); END;
CREATE TRIGGER bills_no_update BEFORE update ON bills BEGIN SELECT RAISE(ABORT, 'bills is append-only'); END;
CREATE TRIGGER bills_no_delete BEFORE delete ON bills BEGIN SELECT RAISE(ABORT, 'bills is append-only'); END;
CREATE TRIGGER ledger_no_update BEFORE update ON ledger BEGIN SELECT RAISE(ABORT, 'ledger is append-only'); END;
CREATE TRIGGER ledger_no_delete BEFORE delete ON ledger BEGIN SELECT RAISE(ABORT, 'ledger is append-only'); END;
CREATE TRIGGER quantities_no_update BEFORE update ON quantities BEGIN SELECT RAISE(ABORT, 'quantities is append-only'); END;
CREATE TRIGGER quantities_no_delete BEFORE delete ON quantities BEGIN SELECT RAISE(ABORT, 'quantities is append-only'); END;
CREATE TRIGGER recalculations_no_update BEFORE update ON recalculations BEGIN SELECT RAISE(ABORT, 'recalculations is append-only'); END;
CREATE TRIGGER recalculations_no_delete BEFORE delete ON recalculations BEGIN SELECT RAISE(ABORT, 'recalculations is append-only'); END;
CREATE TRIGGER revisions_no_update BEFORE update ON revisions BEGIN SELECT RAISE(ABORT, 'revisions is append-only'); END;
CREATE TRIGGER revisions_no_delete BEFORE delete ON revisions BEGIN SELECT RAISE(ABORT, 'revisions is append-only'); END;
CREATE TRIGGER bill_lines_no_update BEFORE update ON bill_lines BEGIN SELECT RAISE(ABORT, 'bill_lines is append-only'); END;
CREATE TRIGGER bill_lines_no_delete BEFORE delete ON bill_lines BEGIN SELECT RAISE(ABORT, 'bill_lines is append-only'); END;
CREATE TRIGGER case_events_no_update BEFORE update ON case_events BEGIN SELECT RAISE(ABORT, 'case_events is append-only'); END;
CREATE TRIGGER case_events_no_delete BEFORE delete ON case_events BEGIN SELECT RAISE(ABORT, 'case_events is append-only'); END;
CREATE TRIGGER readings_no_update BEFORE update ON readings BEGIN SELECT RAISE(ABORT, 'readings is append-only'); END;
CREATE TRIGGER readings_no_delete BEFORE delete ON readings BEGIN SELECT RAISE(ABORT, 'readings is append-only'); END;
CREATE TRIGGER case_photos_no_update BEFORE update ON case_photos BEGIN SELECT RAISE(ABORT, 'case_photos is append-only'); END;
CREATE TRIGGER case_photos_no_delete BEFORE delete ON case_photos BEGIN SELECT RAISE(ABORT, 'case_photos is append-only'); END;
CREATE TRIGGER reading_photos_no_update BEFORE update ON reading_photos BEGIN SELECT RAISE(ABORT, 'reading_photos is append-only'); END;
CREATE TRIGGER reading_photos_no_delete BEFORE delete ON reading_photos BEGIN SELECT RAISE(ABORT, 'reading_photos is append-only'); END;
CREATE TRIGGER reading_reviews_no_update BEFORE update ON reading_reviews BEGIN SELECT RAISE(ABORT, 'reading_reviews is append-only'); END;
CREATE TRIGGER reading_reviews_no_delete BEFORE delete ON reading_reviews BEGIN SELECT RAISE(ABORT, 'reading_reviews is append-only'); END;
COMMIT;
