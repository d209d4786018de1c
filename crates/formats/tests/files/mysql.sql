/*M!999999\- enable the sandbox mode */
/*!40101 SET @OLD_CHARACTER_SET_CLIENT=@@CHARACTER_SET_CLIENT */;
# it's a comment
USE shop;
DROP TABLE IF EXISTS `order`;
CREATE TABLE `order` (
  `id` int(10) unsigned zerofill NOT NULL AUTO_INCREMENT,
  `who` varchar(20) CHARACTER SET latin1 DEFAULT 'n/a' COMMENT 'the; buyer',
  /*!50705 place GEOMETRY */ /*!80003 SRID 0 */ /*!50705 NOT NULL,*/
  kind set('a','b') DEFAULT NULL,
  PRIMARY KEY USING BTREE (`id`),
  UNIQUE KEY `who` (`who`(5)),
  KEY (kind),
  FULLTEXT KEY words (who, kind)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 /*!50100 PARTITION BY HASH (id) */;
CREATE TABLE line (`order` int, n int, twice int AS (n * 2), PRIMARY KEY (`order`, n));
CREATE TABLE part (`order` int, n int, price decimal(4,2));
LOCK TABLES `order` WRITE;
/*!40000 ALTER TABLE `order` DISABLE KEYS */;
INSERT INTO `order` VALUES (1,'O\'Hara;\n\\',/*!50705 0x00FF,*/'a,b'),(NULL,"say ""hi""",_binary 'x',NULL),(3,'short');
UNLOCK TABLES;
insert  into line(`order`,n) values (1,1),(1,2),(2,1);
INSERT INTO part SET `order` = 1, n = '02', price = -1.50;
UPDATE part SET n = 1;
source more.sql ;
ALTER TABLE line ADD KEY k (n), ADD CONSTRAINT FOREIGN KEY by_order (`order`) REFERENCES `order` (id) ON DELETE CASCADE;
ALTER TABLE part ADD CONSTRAINT `of line` FOREIGN KEY (n, `order`) REFERENCES line (n, `order`);
DELIMITER ;;
/*!50003 CREATE*/ /*!50017 DEFINER=`root`@`localhost`*/ /*!50003 TRIGGER tidy AFTER DELETE ON line FOR EACH ROW BEGIN
  IF old.n > 1 THEN
    DELETE p FROM `order` o JOIN part p ON o.id = p.`order` WHERE o.id = OLD.`order`;
  END IF;
  DELETE FROM `order` WHERE id = old.`order` AND NOT EXISTS (SELECT 1 FROM line WHERE `order` = old.`order`);
END */;;
DELIMITER $$
CREATE PROCEDURE wipe() BEGIN DELETE FROM part; INSERT INTO part VALUES (9, 9, 9); END$$
DELIMITER ;
INSERT INTO part VALUES (2, 1, RAND());
