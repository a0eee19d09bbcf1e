BEGIN TRANSACTION;
CREATE TABLE attempts (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	sheet_id INTEGER NOT NULL, 
	number INTEGER NOT NULL, 
	submitted_at DATETIME NOT NULL, 
	points DOUBLE NOT NULL, 
	penalty DOUBLE NOT NULL, 
	token TEXT NOT NULL, 
	answers TEXT NOT NULL, 
	results TEXT NOT NULL, 
	CONSTRAINT attempts_sheet_id_fk FOREIGN KEY(sheet_id) REFERENCES sheets (id), 
	CONSTRAINT attempts_sheet_id_number_uq UNIQUE (sheet_id, number), 
	CONSTRAINT attempts_sheet_id_token_uq UNIQUE (sheet_id, token)
);
INSERT INTO "attempts" VALUES(1,1,1,'2026-12-21 07:31:27.548362',20.0,0.0,'42f7de498a3418979de7391ed0645b031c7549f7e812f57314534fb821cf432b','{"1.A":"[0 1; -7 -4]","1.K":"[5 3]","1.gain":"1/7","1.offset":"a, b","2.eigenvalues":"","2.J":"","3.charpoly":"s^2 + 8*s + 7","3.rank":"1","3.uncontrollable":"1","3.K":"none","4.answer":"If Av = cv, then 0 = A^k v = c^k v."}','[{"marks":{"A":{"status":"correct","score":1.0,"message":"","read_as":"[0 1; -7 -4]","mistake":null,"undecided":false},"K":{"status":"correct","score":1.0,"message":"","read_as":"[5 3]","mistake":null,"undecided":false},"gain":{"status":"correct","score":1.0,"message":"","read_as":"1/7","mistake":null,"undecided":false},"offset":{"status":"correct","score":1.0,"message":"","read_as":"a, b","mistake":null,"undecided":false}},"worth":{"A":2.0,"K":4.0,"gain":2.0,"offset":2.0}},{"marks":{"eigenvalues":{"status":"blank","score":0.0,"message":"No answer was given.","read_as":"","mistake":null,"undecided":false},"J":{"status":"blank","score":0.0,"message":"No answer was given.","read_as":"","mistake":null,"undecided":false}},"worth":{"eigenvalues":4.0,"J":6.0}},{"marks":{"charpoly":{"status":"correct","score":1.0,"message":"","read_as":"s^2 + 8*s + 7","mistake":null,"undecided":false},"rank":{"status":"correct","score":1.0,"message":"","read_as":"1","mistake":null,"undecided":false},"uncontrollable":{"status":"correct","score":1.0,"message":"","read_as":"1","mistake":null,"undecided":false},"K":{"status":"correct","score":1.0,"message":"","read_as":"none","mistake":null,"undecided":false}},"worth":{"charpoly":1.4285714285714286,"rank":1.4285714285714286,"uncontrollable":1.4285714285714286,"K":5.714285714285714}},{"marks":{"answer":{"status":"invalid","score":0,"message":"This problem awaits a mark from the instructor. Its points are not in the total yet.","read_as":"","mistake":null,"undecided":true}},"worth":{"answer":5.0}}]');
INSERT INTO "attempts" VALUES(2,2,1,'2026-12-21 07:31:27.638200',17.428571429,0.0,'5e07cc4e691d33dbc8807db0c98ea20a54bc3c8737ac7e0dcf88f4bb3c61b779','{"1.A":"[0 1; 6 4]","1.K":"[18 11]","1.gain":"1/6","1.offset":"b, c","2.eigenvalues":"-2, -2","2.J":"[-2 1; 0 -2]","3.charpoly":"s^2 + 5*s + 6","3.rank":"2","3.uncontrollable":"","3.K":"none","4.answer":"If Av = cv, then 0 = A^k v = c^k v."}','[{"marks":{"A":{"status":"incorrect","score":0.0,"message":"Work out row 2 again.","read_as":"[0 1; 6 4]","mistake":null,"undecided":false},"K":{"status":"carried","score":0.5,"message":"This follows from your A.","read_as":"[18 11]","mistake":null,"undecided":false},"gain":{"status":"correct","score":1.0,"message":"","read_as":"1/6","mistake":null,"undecided":false},"offset":{"status":"correct","score":1.0,"message":"","read_as":"b, c","mistake":null,"undecided":false}},"worth":{"A":2.0,"K":4.0,"gain":2.0,"offset":2.0}},{"marks":{"eigenvalues":{"status":"correct","score":1.0,"message":"","read_as":"-2, -2","mistake":null,"undecided":false},"J":{"status":"correct","score":1.0,"message":"","read_as":"[-2 1; 0 -2]","mistake":null,"undecided":false}},"worth":{"eigenvalues":4.0,"J":6.0}},{"marks":{"charpoly":{"status":"correct","score":1.0,"message":"","read_as":"s^2 + 5*s + 6","mistake":null,"undecided":false},"rank":{"status":"incorrect","score":0.0,"message":"This is not right. The rank is the number of pivots that row reduction leaves.","read_as":"2","mistake":null,"undecided":false},"uncontrollable":{"status":"blank","score":0.0,"message":"No answer was given.","read_as":"","mistake":null,"undecided":false},"K":{"status":"incorrect","score":0.0,"message":"The answer none earns points only beside the working that shows it. Look again at what you gave for uncontrollable.","read_as":"none","mistake":"working missing","undecided":false}},"worth":{"charpoly":1.4285714285714286,"rank":1.4285714285714286,"uncontrollable":1.4285714285714286,"K":5.714285714285714}},{"marks":{"answer":{"status":"invalid","score":0,"message":"This problem awaits a mark from the instructor. Its points are not in the total yet.","read_as":"","mistake":null,"undecided":true}},"worth":{"answer":5.0}}]');
CREATE TABLE drafts (
	sheet_id INTEGER NOT NULL, 
	label TEXT NOT NULL, 
	text TEXT NOT NULL, 
	CONSTRAINT drafts_pk PRIMARY KEY (sheet_id, label), 
	CONSTRAINT drafts_sheet_id_fk FOREIGN KEY(sheet_id) REFERENCES sheets (id)
);
INSERT INTO "drafts" VALUES(1,'1.A','[0 1; -7 -4]');
INSERT INTO "drafts" VALUES(1,'1.K','[5 3]');
INSERT INTO "drafts" VALUES(1,'1.gain','1/7');
INSERT INTO "drafts" VALUES(1,'1.offset','a, b');
INSERT INTO "drafts" VALUES(1,'2.J','');
INSERT INTO "drafts" VALUES(1,'2.eigenvalues','');
INSERT INTO "drafts" VALUES(1,'3.K','none');
INSERT INTO "drafts" VALUES(1,'3.charpoly','s^2 + 8*s + 7');
INSERT INTO "drafts" VALUES(1,'3.rank','1');
INSERT INTO "drafts" VALUES(1,'3.uncontrollable','1');
INSERT INTO "drafts" VALUES(1,'4.answer','If Av = cv, then 0 = A^k v = c^k v.');
INSERT INTO "drafts" VALUES(2,'1.A','[0 1; 6 4]');
INSERT INTO "drafts" VALUES(2,'1.K','[18 11]');
INSERT INTO "drafts" VALUES(2,'1.gain','1/6');
INSERT INTO "drafts" VALUES(2,'1.offset','b, c');
INSERT INTO "drafts" VALUES(2,'2.J','[-2 1; 0 -2]');
INSERT INTO "drafts" VALUES(2,'2.eigenvalues','-2, -2');
INSERT INTO "drafts" VALUES(2,'3.K','none');
INSERT INTO "drafts" VALUES(2,'3.charpoly','s^2 + 5*s + 6');
INSERT INTO "drafts" VALUES(2,'3.rank','2');
INSERT INTO "drafts" VALUES(2,'3.uncontrollable','');
INSERT INTO "drafts" VALUES(2,'4.answer','If Av = cv, then 0 = A^k v = c^k v.');
INSERT INTO "drafts" VALUES(3,'2.eigenvalues','17, 23');
CREATE TABLE eigensheet_version (
	version_num VARCHAR(32) NOT NULL, 
	CONSTRAINT eigensheet_version_pkc PRIMARY KEY (version_num)
);
INSERT INTO "eigensheet_version" VALUES('0001');
CREATE TABLE groups (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	platform_id INTEGER, 
	identity TEXT NOT NULL, 
	title TEXT NOT NULL, 
	deployment_id TEXT NOT NULL, 
	context_id TEXT NOT NULL, 
	roster_url TEXT NOT NULL, 
	CONSTRAINT groups_platform_id_fk FOREIGN KEY(platform_id) REFERENCES platforms (id), 
	CONSTRAINT groups_identity_uq UNIQUE (identity)
);
INSERT INTO "groups" VALUES(1,NULL,'local','Roster','','','');
CREATE TABLE invitations (
	code TEXT NOT NULL, 
	expires DATETIME NOT NULL, 
	CONSTRAINT invitations_pk PRIMARY KEY (code)
);
CREATE TABLE links (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	group_id INTEGER NOT NULL, 
	assignment_id TEXT NOT NULL, 
	resource_link_id TEXT NOT NULL, 
	lineitem_url TEXT NOT NULL, 
	CONSTRAINT links_group_id_fk FOREIGN KEY(group_id) REFERENCES groups (id), 
	CONSTRAINT links_group_id_assignment_id_resource_link_id_uq UNIQUE (group_id, assignment_id, resource_link_id)
);
CREATE TABLE logins (
	platform_id INTEGER NOT NULL, 
	state TEXT NOT NULL, 
	nonce TEXT NOT NULL, 
	binding TEXT NOT NULL, 
	expires DATETIME NOT NULL, 
	CONSTRAINT logins_pk PRIMARY KEY (state), 
	CONSTRAINT logins_platform_id_fk FOREIGN KEY(platform_id) REFERENCES platforms (id)
);
CREATE TABLE overrides (
	sheet_id INTEGER NOT NULL, 
	label TEXT NOT NULL, 
	comment TEXT NOT NULL, 
	points DOUBLE, 
	after_attempt INTEGER NOT NULL, 
	CONSTRAINT overrides_pk PRIMARY KEY (sheet_id, label), 
	CONSTRAINT overrides_sheet_id_fk FOREIGN KEY(sheet_id) REFERENCES sheets (id)
);
INSERT INTO "overrides" VALUES(2,'4.answer','Half of a proof',2.5,1);
CREATE TABLE passbacks (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	sheet_id INTEGER NOT NULL, 
	lineitem_url TEXT NOT NULL, 
	state TEXT NOT NULL, 
	reason TEXT NOT NULL, 
	revision INTEGER NOT NULL, 
	tries INTEGER NOT NULL, 
	lease INTEGER NOT NULL, 
	next_try DATETIME, 
	last_timestamp DATETIME, 
	leased_until DATETIME, 
	CONSTRAINT passbacks_sheet_id_fk FOREIGN KEY(sheet_id) REFERENCES sheets (id), 
	CONSTRAINT passbacks_sheet_id_lineitem_url_uq UNIQUE (sheet_id, lineitem_url)
);
CREATE TABLE people (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	group_id INTEGER NOT NULL, 
	subject TEXT NOT NULL, 
	student_id TEXT NOT NULL, 
	name TEXT NOT NULL, 
	email TEXT NOT NULL, 
	role TEXT NOT NULL, 
	aliases TEXT NOT NULL, 
	active BOOLEAN NOT NULL, 
	CONSTRAINT people_group_id_fk FOREIGN KEY(group_id) REFERENCES groups (id), 
	CONSTRAINT people_group_id_subject_uq UNIQUE (group_id, subject)
);
INSERT INTO "people" VALUES(1,1,'instructor','(instructor)','Instructor','','instructor','[]',1);
INSERT INTO "people" VALUES(2,1,'student s001','s001','Ada Sample','ada@example.edu','student','[]',1);
INSERT INTO "people" VALUES(3,1,'student s002','s002','Bjørn Sample','bjorn@example.edu','student','[]',1);
INSERT INTO "people" VALUES(4,1,'student s003','s003','Chen Sample','chen@example.edu','student','[]',1);
INSERT INTO "people" VALUES(5,1,'student s004','s004','Dara Sample','dara@example.edu','student','[]',1);
INSERT INTO "people" VALUES(6,1,'student s005','s005','Emil Sample','emil@example.edu','student','[]',1);
CREATE TABLE platforms (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	name TEXT NOT NULL, 
	issuer TEXT NOT NULL, 
	client_id TEXT NOT NULL, 
	auth_url TEXT NOT NULL, 
	token_url TEXT NOT NULL, 
	jwks_url TEXT NOT NULL, 
	token_audience TEXT NOT NULL, 
	deployments TEXT NOT NULL, 
	CONSTRAINT platforms_issuer_client_id_uq UNIQUE (issuer, client_id)
);
CREATE TABLE scores (
	sheet_id INTEGER NOT NULL, 
	points DOUBLE NOT NULL, 
	max_points DOUBLE NOT NULL, 
	pending_manual BOOLEAN NOT NULL, 
	submitted_at DATETIME NOT NULL, 
	CONSTRAINT scores_pk PRIMARY KEY (sheet_id), 
	CONSTRAINT scores_sheet_id_fk FOREIGN KEY(sheet_id) REFERENCES sheets (id)
);
INSERT INTO "scores" VALUES(1,20.0,35.0,1,'2026-12-21 07:31:27.548362');
INSERT INTO "scores" VALUES(2,19.928571429,35.0,0,'2026-12-21 07:31:27.638200');
CREATE TABLE settings (
	name TEXT NOT NULL, 
	value TEXT NOT NULL, 
	CONSTRAINT settings_pk PRIMARY KEY (name)
);
INSERT INTO "settings" VALUES('session-key','4ce1295672e51e565592bcf6698c5daf5a3dd08e04045208d8569d8b98352192');
CREATE TABLE sheets (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	person_id INTEGER NOT NULL, 
	assignment_id TEXT NOT NULL, 
	variant TEXT NOT NULL, 
	attempts_used INTEGER NOT NULL, 
	extra_attempts INTEGER NOT NULL, 
	extended_due DATETIME, 
	CONSTRAINT sheets_person_id_fk FOREIGN KEY(person_id) REFERENCES people (id), 
	CONSTRAINT sheets_person_id_assignment_id_uq UNIQUE (person_id, assignment_id)
);
INSERT INTO "sheets" VALUES(1,2,'demo','{"id":"s001","code":"4S168-TENZP","student":{"id":"s001","name":"Ada Sample","email":"ada@example.edu","aliases":[]},"problems":[{"slot":"spring#1","family":"spring","version":1,"case":"usual","givens":{"d":"4","k":"7","offset_order":"[1, 3, 2]"},"conventions":{"similarity":"x=Qz","feedback":"u=-Kx","companion":"last-row"},"points":10,"effort":33.75,"space":null,"level":2,"in_decimals":false,"selection":{"ask":null,"weights":[],"working":false,"title":"","intro":"","figure":"","methods":[]}},{"slot":"jordan-form#1","family":"jordan-form","version":1,"case":"diagonalizable","givens":{"A":"[[-1, -1], [2, -4]]","B":"[[-2], [1]]","C":"[[-1, -2]]"},"conventions":{"similarity":"x=Qz","feedback":"u=-Kx","companion":"last-row"},"points":10,"effort":67.25,"space":null,"level":1,"in_decimals":false,"selection":{"ask":["J","eigenvalues"],"weights":[["J",3.0]],"working":false,"title":"","intro":"The levels $x_1$ and $x_2$ of two tanks are measured from their equilibrium.","figure":"","methods":[]}},{"slot":"pole-placement#1","family":"pole-placement","version":1,"case":"impossible","givens":{"A":"[[7, -6], [3, -2]]","B":"[[2], [1]]","poles":"[-1, -7]"},"conventions":{"similarity":"x=Qz","feedback":"u=-Kx","companion":"last-row"},"points":10,"effort":20.0,"space":null,"level":1,"in_decimals":false,"selection":{"ask":null,"weights":[],"working":true,"title":"","intro":"","figure":"","methods":[]}},{"slot":"free-text#1","family":"free-text","version":1,"case":"","givens":{"title":"Written answer","text":"Show that a nilpotent matrix has only the eigenvalue zero."},"conventions":{"similarity":"x=Qz","feedback":"u=-Kx","companion":"last-row"},"points":5.0,"effort":0.0,"space":null,"level":null,"in_decimals":false,"selection":{"ask":null,"weights":[],"working":false,"title":"","intro":"","figure":"","methods":[]}}],"resit_of":""}',1,0,NULL);
INSERT INTO "sheets" VALUES(2,4,'demo','{"id":"s003","code":"QET7T-49S0R","student":{"id":"s003","name":"Chen Sample","email":"chen@example.edu","aliases":[]},"problems":[{"slot":"spring#1","family":"spring","version":1,"case":"usual","givens":{"d":"4","k":"6","offset_order":"[2, 3, 1]"},"conventions":{"similarity":"x=Qz","feedback":"u=-Kx","companion":"last-row"},"points":10,"effort":33.75,"space":null,"level":2,"in_decimals":false,"selection":{"ask":null,"weights":[],"working":false,"title":"","intro":"","figure":"","methods":[]}},{"slot":"jordan-form#1","family":"jordan-form","version":1,"case":"defective","givens":{"A":"[[0, 1], [-4, -4]]","B":"[[1], [1]]","C":"[[-1, -2]]"},"conventions":{"similarity":"x=Qz","feedback":"u=-Kx","companion":"last-row"},"points":10,"effort":54.5,"space":null,"level":1,"in_decimals":false,"selection":{"ask":["J","eigenvalues"],"weights":[["J",3.0]],"working":false,"title":"","intro":"The levels $x_1$ and $x_2$ of two tanks are measured from their equilibrium.","figure":"","methods":[]}},{"slot":"pole-placement#1","family":"pole-placement","version":1,"case":"impossible","givens":{"A":"[[5, 2], [-3, 0]]","B":"[[1], [-1]]","poles":"[-2, -3]"},"conventions":{"similarity":"x=Qz","feedback":"u=-Kx","companion":"last-row"},"points":10,"effort":18.75,"space":null,"level":1,"in_decimals":false,"selection":{"ask":null,"weights":[],"working":true,"title":"","intro":"","figure":"","methods":[]}},{"slot":"free-text#1","family":"free-text","version":1,"case":"","givens":{"title":"Written answer","text":"Show that a nilpotent matrix has only the eigenvalue zero."},"conventions":{"similarity":"x=Qz","feedback":"u=-Kx","companion":"last-row"},"points":5.0,"effort":0.0,"space":null,"level":null,"in_decimals":false,"selection":{"ask":null,"weights":[],"working":false,"title":"","intro":"","figure":"","methods":[]}}],"resit_of":""}',1,0,NULL);
INSERT INTO "sheets" VALUES(3,3,'demo','{"id":"s002","code":"YVEJJ-MZV41","student":{"id":"s002","name":"Bj\u00f8rn Sample","email":"bjorn@example.edu","aliases":[]},"problems":[{"slot":"spring#1","family":"spring","version":1,"case":"usual","givens":{"d":"3","k":"7","offset_order":"[3, 1, 2]"},"conventions":{"similarity":"x=Qz","feedback":"u=-Kx","companion":"last-row"},"points":10,"effort":32.75,"space":null,"level":2,"in_decimals":false,"selection":{"ask":null,"weights":[],"working":false,"title":"","intro":"","figure":"","methods":[]}},{"slot":"jordan-form#1","family":"jordan-form","version":1,"case":"diagonalizable","givens":{"A":"[[-9, -6], [4, 1]]","B":"[[1], [-2]]","C":"[[-1, -2]]"},"conventions":{"similarity":"x=Qz","feedback":"u=-Kx","companion":"last-row"},"points":10,"effort":75.25,"space":null,"level":1,"in_decimals":false,"selection":{"ask":["J","eigenvalues"],"weights":[["J",3.0]],"working":false,"title":"","intro":"The levels $x_1$ and $x_2$ of two tanks are measured from their equilibrium.","figure":"","methods":[]}},{"slot":"pole-placement#1","family":"pole-placement","version":1,"case":"impossible","givens":{"A":"[[2, 2], [7, -3]]","B":"[[1], [1]]","poles":"[-1, -3]"},"conventions":{"similarity":"x=Qz","feedback":"u=-Kx","companion":"last-row"},"points":10,"effort":19.75,"space":null,"level":1,"in_decimals":false,"selection":{"ask":null,"weights":[],"working":true,"title":"","intro":"","figure":"","methods":[]}},{"slot":"free-text#1","family":"free-text","version":1,"case":"","givens":{"title":"Written answer","text":"Show that a nilpotent matrix has only the eigenvalue zero."},"conventions":{"similarity":"x=Qz","feedback":"u=-Kx","companion":"last-row"},"points":5.0,"effort":0.0,"space":null,"level":null,"in_decimals":false,"selection":{"ask":null,"weights":[],"working":false,"title":"","intro":"","figure":"","methods":[]}}],"resit_of":""}',0,0,NULL);
CREATE INDEX logins_expires_ix ON logins (expires);
CREATE INDEX passbacks_state_ix ON passbacks (state);
DELETE FROM "sqlite_sequence";
INSERT INTO "sqlite_sequence" VALUES('groups',1);
INSERT INTO "sqlite_sequence" VALUES('people',6);
INSERT INTO "sqlite_sequence" VALUES('sheets',3);
INSERT INTO "sqlite_sequence" VALUES('attempts',2);
COMMIT;
